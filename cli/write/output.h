/* Output files that appear whole or not at all. */
#ifndef MAKESPAN_OUTPUT_H
#define MAKESPAN_OUTPUT_H

#include <stdio.h>

#include "base/run.h"

struct output {
    FILE *stream;
    const char *name;
    char *target; /* the file to replace, links resolved; NULL if the stream is written directly */
    char *temporary; /* the name that the stream has, or will get */
    bool named;
};

/* NULL or "-" is standard output. A run may have two outputs. */
struct output *output_open(const char *path);

/* Refuses an output that is the same file as `other`: an input, where NULL or "-" is standard
 * input, or the other output. */
void output_protect(const char *path, const char *other, const char *what);

/* Ends the run if a write has failed. */
void output_check(const struct output *output);

/* Puts all outputs in place, once all are safely written. */
void output_commit(void);

/* Safe in a signal handler. */
void output_remove_temporaries(void);

#endif
