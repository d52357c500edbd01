/* Subset sums: the items that fill a capacity best. */
#ifndef MAKESPAN_PACK_SUBSET_SUM_H
#define MAKESPAN_PACK_SUBSET_SUM_H

#include "../base.h"

enum { MOST_SUBSET_ITEMS = 28 };

/* Scratch memory of about a megabyte, for any number of calls. Returns NULL if memory runs out.
 * Free it with free(). */
struct subset_sums *ms_subset_sums_new(void);

struct best_sum {
    uint64_t sum;  /* of the chosen items; never above the capacity */
    uint64_t work; /* that it took, in the unit of search.h */
};

/* Sets chosen[i] for each of up to MOST_SUBSET_ITEMS sizes, in any order. Among equal sums it
 * favours the earlier items. */
struct best_sum ms_subset_sum(struct subset_sums *sums, const uint64_t *sizes, size_t count,
                              uint64_t capacity, bool *chosen);

#endif
