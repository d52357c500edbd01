#ifndef MAKESPAN_FLEET_H
#define MAKESPAN_FLEET_H

#include "plan.h"
#include "problem.h"
#include "rows.h"

#define ALL_TASKS (~(uint128)0)

extern const struct model ms_fleet_model;

struct fleet_state {
    bool priced;
    struct vector scratch; /* of machines, kept so that many solves allocate once */
};

static inline struct fleet_state *fleet_state(const makespan_problem *problem)
{
    return problem->state;
}

/* The tasks that a machine finishes by a time, and in *rest the ticks it has spent on the next. A
 * time past 64 bits is never later than the makespan's bracket, so the yield still fits. */
static inline uint64_t yield_of(const struct machine *machine, uint128 time, uint64_t *rest)
{
    if (time > UINT64_MAX) {
        uint64_t yield = (uint64_t)((time - machine->startup) / machine->task_time);
        *rest = (uint64_t)time - machine->startup - yield * machine->task_time;
        return yield;
    }
    uint64_t working = (uint64_t)time - MIN(machine->startup, (uint64_t)time);
    *rest = working % machine->task_time;
    return working / machine->task_time;
}

/* The earliest time, in ticks, by which `machines` of the problem's machines can finish `tasks`
 * tasks. Both are at least 1, and so is the population. Returns false if memory runs out. */
bool ms_fleet_earliest(makespan_problem *problem, uint64_t tasks, uint64_t machines, uint128 *time);

/* The machines that are taken by falling yield at some time: all that yield more than the
 * threshold, and the first `at_threshold` that yield just that. */
struct selection {
    uint64_t threshold, at_threshold, machines;
    uint128 tasks;
};

/* Takes machines until they cover `wanted` tasks or number `most`, but none that yields nothing. */
struct selection ms_fleet_select(const makespan_problem *problem, uint128 time, uint128 wanted,
                                 uint64_t most);

/* Where the makespan probably is, and how many tasks are done in a tick there. At any time from
 * `early` to `late`, the yield of the K-th best machine surely lies between the thresholds. */
struct estimate {
    uint64_t early, late, low_threshold, high_threshold;
    double rate;
};

/* Returns false if the problem does not suit it. */
bool ms_fleet_estimate(const makespan_problem *problem, uint64_t tasks, uint64_t machines,
                       struct estimate *estimate);

#endif
