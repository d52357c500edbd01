/* The items and the bins of a packing problem. */
#ifndef MAKESPAN_PACK_ITEMS_H
#define MAKESPAN_PACK_ITEMS_H

#include "bounds.h"

struct items {
    /* Sizes fall, and only a lone item may have a size of 0, unless the order is to be kept. Their
     * sum is at most 2^63. */
    const uint64_t *size;
    size_t count;
    bool in_order;

    uint64_t *before; /* the sum of the sizes before each item, and then of all */
    uint64_t total, largest;
    struct item_type *types; /* none if the order is kept */
    size_t type_count;
};

/* By falling capacity. Two types may have the same one. */
struct bins {
    struct item_type *types;
    size_t type_count, count;
    uint128 total;
};

/* Works out the rest from the first three fields. Returns false if memory runs out. The items must
 * be freed either way, which leaves the sizes to their owner. */
bool ms_items_index(struct items *items);
void ms_items_free(struct items *items);

/* The end of the longest interval of items from `first` that fits the capacity. */
size_t ms_interval_end(const struct items *items, size_t first, uint64_t capacity);

/* The start of the longest interval of items up to `end` that fits the capacity. */
size_t ms_interval_start(const struct items *items, size_t end, uint64_t capacity);

#endif
