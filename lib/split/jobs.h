/* A job is what must go to one machine whole: a task, or a group of them. */
#ifndef MAKESPAN_SPLIT_JOBS_H
#define MAKESPAN_SPLIT_JOBS_H

#include "pack/bounds.h"
#include "problem.h"

struct jobs {
    /* Jobs are numbered by falling size, or by row if the order is kept. */
    bool in_order;
    size_t all;
    /* The jobs that are packed. The rest have no size, and are dealt out afterwards. */
    size_t count;
    uint64_t divisor; /* the ticks in a unit of size: the durations' common divisor */
    uint64_t *size;
    uint64_t *before; /* the sum of the sizes before each job, and then of all */
    uint64_t total;
    size_t longest; /* the first of the largest size */

    struct item_type *piles; /* the packed jobs by size, unless the order is kept */
    size_t pile_count;

    uint32_t *of_row;
};

/* Returns false if memory runs out. The jobs must be freed either way. */
bool ms_jobs_init(struct jobs *jobs, const makespan_problem *problem);
void ms_jobs_free(struct jobs *jobs);

/* The end of the longest run of jobs from `first` that fits the capacity. */
size_t ms_run_end(const struct jobs *jobs, size_t first, uint64_t capacity);

/* The start of the longest run of jobs up to `end` that fits the capacity. */
size_t ms_run_start(const struct jobs *jobs, size_t end, uint64_t capacity);

#endif
