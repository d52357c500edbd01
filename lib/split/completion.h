/* An exhaustive search for a packing of the jobs that are not yet placed. */
#ifndef MAKESPAN_SPLIT_COMPLETION_H
#define MAKESPAN_SPLIT_COMPLETION_H

#include "packing.h"

/* What is left of each pile of jobs and of bins. Those that are left are a pile's first. */
struct rest {
    uint32_t *jobs, *bins;
    uint32_t *first_job, *first_bin;
    size_t count; /* of the jobs */
};

/* Begins with all of them. Returns false if memory runs out. It must be freed either way. */
bool ms_rest_init(struct rest *rest, const struct packing *packing);
void ms_rest_free(struct rest *rest);

static inline uint32_t ms_rest_take_job(struct rest *rest, size_t pile)
{
    rest->count--;
    return rest->first_job[pile] + --rest->jobs[pile];
}

static inline uint32_t ms_rest_take_bin(struct rest *rest, size_t pile)
{
    return rest->first_bin[pile] + --rest->bins[pile];
}

/* If they fit, it places the jobs and takes them from the rest. */
enum answer ms_complete_rest(struct packing *packing, struct rest *rest);

#endif
