/* The sweep in plain C: a vector of one lane. */
#include "chunk.h"

#define TARGET
enum { LANES = 1 };
typedef int64_t lanes;

#define lanes_load(from) (*(from))
#define lanes_repeat(from) (*(from))
#define lanes_store(to, value) (*(to) = (value))
#define lanes_add(a, b) ((a) + (b))
#define lanes_spread(value, lane) (value)
#define lanes_from(lane, value) (value)

static inline lanes lanes_min(lanes a, lanes b)
{
    return MIN(a, b);
}

static inline lanes lanes_max(lanes a, lanes b)
{
    return MAX(a, b);
}

/* A batch that is too heavy gets a time with the top bits set, which needs no branch. */
static inline lanes lanes_min_where(lanes weight, lanes needed, lanes best, lanes time)
{
    uint64_t candidate = (uint64_t)time | (uint64_t)((weight - needed) >> 63);
    return (lanes)MIN((uint64_t)best, candidate);
}

#include "sweep.h"

void ms_sweep_portable(struct chunk *chunk)
{
    sweep(chunk);
}
