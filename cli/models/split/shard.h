/* One machine's part of a split. */
#ifndef MAKESPAN_SPLIT_SHARD_H
#define MAKESPAN_SPLIT_SHARD_H

#include "tasks.h"

struct shard_choice {
    uint64_t shard, shards; /* I, from 1, and K */
};

/* Reads I/K. `what` is its name in a refusal. */
struct shard_choice read_shard(const char *text, const char *what, struct place place);

struct shard_split {
    uint32_t *shard_of; /* from 1, for each name */
    uint32_t mark;
    bool by_count;
    uint64_t planned; /* the chosen shard's work, in nanoseconds */
    struct text
        floor; /* a file or class of several tests that alone sets the makespan, or nothing */
    const char *account;
};

/* Splits one or more names as `split TIMINGS --list --shard` does, and prints nothing. If `timings`
 * is NULL or matches no name, it splits by count. */
struct shard_split split_names(const struct string_table *names, const char *timings,
                               enum grouping by, struct shard_choice choice);

#endif
