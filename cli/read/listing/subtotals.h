#ifndef MAKESPAN_SUBTOTALS_H
#define MAKESPAN_SUBTOTALS_H

#include "tree.h"

/* The tree must have been added up. */
void leave_out_totals(struct tree *tree);

#endif
