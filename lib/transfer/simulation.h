/* A timeline in 64-bit ticks, for a search to compare orders by. It is several times as fast as
 * the exact one, and can be copied part of the way through a queue. */
#ifndef MAKESPAN_TRANSFER_SIMULATION_H
#define MAKESPAN_TRANSFER_SIMULATION_H

#include "queue.h"
#include "slowdown.h"

/* A problem in ticks, of which its files take at most 2^61 one after another. */
struct ticks {
    size_t slots;
    struct slowdown *slowdowns;
    int64_t latency, *alone; /* for each row, the ticks for which it moves on a free link */
    uint64_t work_per_file;  /* of a simulation, as a search counts it */
};

/* The queue must have something to move. Returns false if memory runs out. Either way, the caller
 * clears the ticks. */
bool ms_ticks_init(struct ticks *ticks, const makespan_problem *problem, const struct queue *queue);
void ms_ticks_clear(struct ticks *ticks);

/* Sets each file's key to its ticks alone, which is what a simulation reads. */
void ms_ticks_mark(const struct ticks *ticks, struct queue *queue);

/* The most by which a simulation of so many files can be wrong, or INT64_MAX if unknown. */
int64_t ms_ticks_error(const struct ticks *ticks, size_t files);

struct simulation;

/* Returns NULL if memory runs out. The caller frees it. */
struct simulation *ms_simulation_new(const struct ticks *ticks);
void ms_simulation_reset(struct simulation *state);
void ms_simulation_copy(struct simulation *copy, const struct simulation *state);

/* Starts these files in turn, each as soon as a slot is free. */
void ms_simulation_start(struct simulation *state, const struct keyed *files, size_t count);

/* When the started files would end, with so many more that take `alone` ticks in all, if from now
 * on the link or the slots were always in full use. They cannot end sooner. */
int64_t ms_simulation_bound(const struct simulation *state, size_t more, int64_t alone);

/* Runs the started files to their end, and returns its time. */
int64_t ms_simulation_finish(struct simulation *state);

/* The makespan of a whole queue. */
int64_t ms_simulate(struct simulation *state, const struct queue *queue);

/* The same for a queue that is smallest first, if a free slot takes the largest file whenever the
 * link has less than `lead` ticks of work, and otherwise the smallest. It stores that order. */
int64_t ms_simulate_by_backlog(struct simulation *state, const struct queue *queue, int64_t lead,
                               struct keyed *order);

#endif
