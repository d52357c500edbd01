/* Symmetry breaking. The search merges rows with the same times and price into the first of them,
 * so that it does not try each plan again with their names exchanged. */
#ifndef MAKESPAN_FLEET_SYMMETRY_H
#define MAKESPAN_FLEET_SYMMETRY_H

#include "fleet/shares.h"

struct merged_row {
    uint64_t count; /* of all the identical rows for the first of them, and 0 for the others */
    size_t next;    /* the next identical row, or 0 */
};

/* Returns one for each row, to be freed, or NULL if memory runs out. */
struct merged_row *ms_merge_identical(const makespan_problem *problem);

/* Spreads the shares of merged rows over the real rows, and puts them in order.
 * Returns false if memory runs out. */
bool ms_unmerge(const makespan_problem *problem, const struct merged_row *merged,
                struct vector *shares);

#endif
