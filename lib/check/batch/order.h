/* The items of a regrouped plan, in its order. */
#ifndef MAKESPAN_CHECK_ORDER_H
#define MAKESPAN_CHECK_ORDER_H

#include "batch/rows.h"
#include "check/check.h"

struct order {
    size_t length;
    uint64_t window;    /* its size; UINT64_MAX if there is none */
    struct item *items; /* each with a count of 1 */
    mpz_t *cost;        /* read-only views of their rows' costs */
};

/* Reads the members, which must be the problem's items, each within its window. The caller frees
 * the order's two arrays, even if they are not. */
bool ms_check_order(struct check *check, mpz_t *row_cost, struct order *order);

/* The checker's own bound on any grouping of these items, and the time of its own best one. */
bool ms_check_groupings(struct check *check, const struct order *order, mpz_t bound, mpz_t reached);

#endif
