#ifndef MAKESPAN_BATCH_H
#define MAKESPAN_BATCH_H

#include "problem.h"
#include "wide.h"

/* A stream after so many rows, as join.c compares it. */
struct checkpoint {
    uint64_t rows, items;
    struct wide best;
    struct vector profile; /* of uint64_t */
};

/* A streaming problem has one of the two dynamic programs. With windows, it has a regrouper too. */
struct stream {
    struct exact_dp *exact;
    struct interval_dp *interval;
    struct regrouper *regrouper;
    struct vector checkpoints;
};

static inline struct stream *stream_of(const makespan_problem *problem)
{
    return problem->state;
}

extern const struct model ms_batch_model;

#endif
