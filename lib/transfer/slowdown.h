/* How much sharing the link slows a file, in 64-bit fixed point. */
#ifndef MAKESPAN_TRANSFER_SLOWDOWN_H
#define MAKESPAN_TRANSFER_SLOWDOWN_H

#include "problem.h"

__extension__ typedef __int128 int128;

enum { SLOWDOWN_BITS = 62 };

/* For some number of moving files, each takes whole + fraction times as long as it would alone.
 * `speed` is the inverse of that. Both it and the fraction count in 2^-SLOWDOWN_BITS. */
struct slowdown {
    int64_t whole, fraction, speed;
};

/* The slowdowns for 0 to `slots` moving files, or NULL if memory runs out.
 * The caller frees them. */
struct slowdown *ms_slowdowns(const makespan_problem *problem, size_t slots);

/* The time to move what would take `alone` on a free link, and the other way round. */
static inline int64_t time_for(const struct slowdown *slowdown, int64_t alone)
{
    return alone * slowdown->whole + (int64_t)((int128)alone * slowdown->fraction >> SLOWDOWN_BITS);
}

static inline int64_t moved_in(const struct slowdown *slowdown, int64_t time)
{
    return (int64_t)((int128)time * slowdown->speed >> SLOWDOWN_BITS);
}

#endif
