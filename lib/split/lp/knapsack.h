/* The jobs of most worth that fit one bin, exactly, for sizes of any magnitude. */
#ifndef MAKESPAN_SPLIT_KNAPSACK_H
#define MAKESPAN_SPLIT_KNAPSACK_H

#include "split/packing.h"

/* One job. */
struct ware {
    uint64_t size;
    int32_t worth; /* above 0; the sum of all must fit too */
    uint16_t pile;
};

struct knapsack {
    struct packing *packing; /* counts the work */
    struct ware *wares;      /* those of one pile are side by side */
    size_t count;

    int32_t *table;
    size_t width;
    unsigned shift;
    uint16_t *taken;
};

/* Returns false if memory runs out. It must be freed either way. */
bool ms_knapsack_init(struct knapsack *knapsack, struct packing *packing);
void ms_knapsack_free(struct knapsack *knapsack);

/* Must be called once the wares are set. */
void ms_knapsack_prepare(struct knapsack *knapsack);

struct haul {
    int32_t worth;
    uint16_t *piles, length;
};

/* Looks for more worth than the haul's, in a bin whose first ware is `first`. It gives up early
 * only if the work runs out. */
void ms_knapsack_fill(struct knapsack *knapsack, size_t first, uint64_t capacity,
                      struct haul *haul);

#endif
