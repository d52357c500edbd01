/* Bin packing: the fewest bins of one capacity that hold some items, with a lower bound. */
#ifndef MAKESPAN_PACK_FEWEST_BINS_H
#define MAKESPAN_PACK_FEWEST_BINS_H

#include "../search.h"

struct bin_packing {
    const uint64_t *size; /* falling, and none above the capacity; 0 is allowed */
    uint32_t count;       /* at least 1 */
    uint64_t capacity;    /* at most MAKESPAN_MAX */
    uint64_t max_items;   /* in a bin; at least 1 */

    /* The results. The caller provides `bin_of`. Bins are numbered from 0, and none is empty. */
    uint32_t *bin_of;
    uint32_t bins, bound, best_fit_bins;
};

/* Starts from best-fit decreasing, and searches until the bins meet the bound or the effort is
 * spent. It returns sooner if `max_items` rules out what the search finds, or the sizes add up to
 * about 2^63. Returns false if memory runs out. */
bool ms_fewest_bins(struct bin_packing *problem, struct effort *effort);

#endif
