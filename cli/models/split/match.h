/* Which timings belong to which listed names, when the two are spelled differently. */
#ifndef MAKESPAN_SPLIT_MATCH_H
#define MAKESPAN_SPLIT_MATCH_H

#include "tasks.h"

#define NO_DURATION UINT64_MAX

struct matches {
    uint64_t unused; /* timings that belong to no listed name */
    /* The folder at the front of all timings, and the one of the list that stands for it. */
    struct text timed_folder, listed_folder;
};

/* Gives each listed name its duration, or NO_DURATION. */
struct matches match_timings(struct tasks *listed, const struct tasks *timings);

#endif
