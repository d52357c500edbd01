/* The dynamic program for the best cuts, one run at a time. */
#ifndef MAKESPAN_WINDOW_H
#define MAKESPAN_WINDOW_H

#include "rules.h"

/* A double-ended queue. Its indices only grow, and wrap round a buffer of mask + 1 elements. */
struct deque {
    void *data;
    size_t head, tail, mask;
};

struct window {
    struct deque cuts, groups, heaviest;
    size_t middle;             /* where the groups' two stacks meet */
    uint64_t position, weight; /* of all items so far; the weight wraps */
    uint64_t inner_cuts;       /* those made inside runs */
    bool keeps_pointers;
    struct vector back_pointers;
};

/* These return false if memory runs out. A window must be cleared even then. */
bool ms_window_init(struct window *window, bool keeps_pointers);
bool ms_window_add(struct window *window, const struct rules *rules, const struct run *run);

/* Appends the positions at which the best plan's batches end, as uint64_t. */
bool ms_window_cuts(const struct window *window, struct vector *cuts);

/* Appends how far each cut lies before the last, in items and in time, as uint64_t. */
bool ms_window_profile(const struct window *window, struct vector *profile);

/* Adds a constant to every time. */
void ms_window_shift(struct window *window, const struct wide *shift);

const struct wide *ms_window_best(const struct window *window);
void ms_window_clear(struct window *window);

#endif
