#ifndef MAKESPAN_CHECK_BEST_CUTS_H
#define MAKESPAN_CHECK_BEST_CUTS_H

#include "check/check.h"

/* The least time of any batch plan, given each row's cost. */
bool ms_check_best_cuts(struct check *check, mpz_t *cost, mpz_t least);

#endif
