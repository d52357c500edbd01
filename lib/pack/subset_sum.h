/* Subset sums: the items that fill a capacity best. */
#ifndef MAKESPAN_PACK_SUBSET_SUM_H
#define MAKESPAN_PACK_SUBSET_SUM_H

#include "../base.h"

/* Any so many items are filled exactly, whatever their sizes. */
enum { FILL_EXACT_ITEMS = 28 };

/* Scratch memory of about a megabyte, for any number of fills. Returns NULL if memory runs out.
 * Free it with free(). */
struct filler *ms_filler_new(void);

struct fill {
    uint64_t sum;  /* of the chosen items; never above the capacity */
    bool is_best;  /* no subset comes closer, so `sum` may serve as a bound */
    uint64_t work; /* that it took, in the unit of search.h */
};

/* Sets chosen[i] for each of `count` sizes, in any order. Among equal sums it favours the earlier
 * items. The fill is the best if count * capacity is under about 2^23, or there are few items.
 * Otherwise the earlier items are chosen greedily, and the last ones exactly. */
struct fill ms_fill(struct filler *filler, const uint64_t *sizes, size_t count, uint64_t capacity,
                    bool *chosen);

#endif
