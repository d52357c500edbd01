/* Rows with the same times and price are twins. A search takes them as one row, the first, so that
 * it does not try each plan again with their names exchanged. */
#ifndef MAKESPAN_FLEET_TWINS_H
#define MAKESPAN_FLEET_TWINS_H

#include "fleet/shares.h"

struct twin {
    uint64_t count; /* of all the twins' machines for the first of them, and 0 for the others */
    size_t next;    /* the row of the next twin, or 0 */
};

/* Returns one for each row, to be freed, or NULL if memory runs out. */
struct twin *ms_find_twins(const makespan_problem *problem);

/* Spreads shares of first twins over the real rows, and puts them in order.
 * Returns false if memory runs out. */
bool ms_part_twins(const makespan_problem *problem, const struct twin *twins,
                   struct vector *shares);

#endif
