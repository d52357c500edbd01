#ifndef MAKESPAN_PACK_BEST_FIT_H
#define MAKESPAN_PACK_BEST_FIT_H

#include "../base.h"

/* Takes one or more items in the order given, and numbers the bins from 0 as they open. Returns the
 * bins used, or 0 if memory runs out. */
uint32_t ms_best_fit(const uint64_t *size, uint32_t count, uint64_t capacity, uint64_t max_items,
                     uint32_t *bin_of);

#endif
