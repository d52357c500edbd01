/* What fits into a batch. */
#ifndef MAKESPAN_CHECK_FITS_H
#define MAKESPAN_CHECK_FITS_H

#include "batch/rows.h"
#include "problem.h"

struct contents {
    uint64_t items, heaviest;
    uint128 weight;
};

/* The batch with so many more items of a row. */
static inline struct contents with(struct contents batch, const struct item *row, uint64_t count)
{
    return (struct contents){batch.items + count, MAX(batch.heaviest, row->weight),
                             batch.weight + (uint128)count * row->weight};
}

static inline bool fits(const makespan_problem *problem, struct contents batch)
{
    uint128 load =
        problem->option[MAKESPAN_OPT_PADDED] ? (uint128)batch.items * batch.heaviest : batch.weight;
    return batch.items <= problem->option[MAKESPAN_OPT_MAX_ITEMS] &&
           load <= problem->option[MAKESPAN_OPT_CAPACITY];
}

/* How many more items of a row, up to `wanted`, the batch can take. It is found by bisection. */
static inline uint64_t room_in(const makespan_problem *problem, struct contents batch,
                               const struct item *row, uint64_t wanted)
{
    uint64_t low = 0, high = wanted;
    for (uint64_t middle = high; low < high; middle = high - (high - low) / 2) {
        if (fits(problem, with(batch, row, middle)))
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

#endif
