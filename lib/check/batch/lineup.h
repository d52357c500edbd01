/* The items of a regrouped plan, in its order. */
#ifndef MAKESPAN_CHECK_LINEUP_H
#define MAKESPAN_CHECK_LINEUP_H

#include "batch/rows.h"
#include "check/check.h"

struct lineup {
    size_t length;
    uint64_t window;    /* its size; UINT64_MAX if there is none */
    struct item *items; /* each with a count of 1 */
    mpz_t *cost;        /* read-only views of their rows' costs */
};

/* Reads the members, which must be the problem's items, each within its window. The lineup must be
 * cleared even if they are not. */
bool ms_check_lineup(struct check *check, mpz_t *row_cost, struct lineup *lineup);
void ms_check_lineup_clear(struct lineup *lineup);

/* The checker's own bound on any grouping of these items, and the time of its own best one. */
bool ms_check_groupings(struct check *check, const struct lineup *lineup, mpz_t bound,
                        mpz_t reached);

#endif
