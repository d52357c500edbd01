/* What interval.c hands to a sweep: some items of the queue, after the last few that came
 * before. */
#ifndef MAKESPAN_CHUNK_H
#define MAKESPAN_CHUNK_H

#include "base.h"

enum {
    INTERVAL_MOST = 255, /* for the capacity and for a speed */
    INTERVAL_BITS = 50,  /* speed 1 costs 2^50, so no time in a chunk reaches 2^61 */
    MOST_LANES = 8,
    CHUNK_HISTORY = INTERVAL_MOST + 1 + 2 * MOST_LANES, /* where the new items begin */
    CHUNK_ITEMS = 1024,
    CHUNK_SIZE = CHUNK_HISTORY + CHUNK_ITEMS + MOST_LANES
};

/* More than any time, and safe to add to one. */
#define NEVER (INT64_C(1) << 61)

/* For each cut: the weight and the least time up to it, and the cost of the slowest item since the
 * cut before. No time is negative. */
struct cuts {
    int64_t weight[CHUNK_SIZE], best[CHUNK_SIZE], cost[CHUNK_SIZE];
};

struct chunk {
    struct cuts all;         /* one after each item */
    struct cuts undominated; /* room for the sweep */
    int64_t capacity;
    size_t start, end; /* the first item of the history, and the one past the last new one */
};

/* Each of these fills in the least times of the new items. */
void ms_sweep_portable(struct chunk *chunk);
void ms_sweep_avx2(struct chunk *chunk);
void ms_sweep_avx512(struct chunk *chunk);
void ms_sweep_neon(struct chunk *chunk);

#endif
