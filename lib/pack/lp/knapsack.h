/* The pricing problem: the items of most profit that fit one bin, for sizes of any magnitude. */
#ifndef MAKESPAN_PACK_KNAPSACK_H
#define MAKESPAN_PACK_KNAPSACK_H

#include "pack/packing.h"

struct knapsack_item {
    uint64_t size;
    int32_t profit; /* above 0; the sum of all must fit too */
    uint16_t type;
};

struct knapsack {
    struct packing *packing;     /* counts the work */
    struct knapsack_item *items; /* those of one type are side by side */
    size_t count;

    int32_t *table;
    size_t width;
    unsigned shift;
    uint16_t *taken;
};

/* Returns false if memory runs out. It must be freed either way. */
bool ms_knapsack_init(struct knapsack *knapsack, struct packing *packing);
void ms_knapsack_free(struct knapsack *knapsack);

/* Must be called once the items are set. */
void ms_knapsack_prepare(struct knapsack *knapsack);

struct pattern {
    int32_t profit;
    uint16_t *types, length;
};

/* Looks for more profit than `best` has, in a bin whose first item is `first`. It gives up early
 * only if the work runs out. */
void ms_knapsack_solve(struct knapsack *knapsack, size_t first, uint64_t capacity,
                       struct pattern *best);

#endif
