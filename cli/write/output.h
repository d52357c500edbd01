/* Where output goes. A file appears whole or not at all; a device, a pipe or a descriptor of the
 * caller's is written directly. */
#ifndef MAKESPAN_OUTPUT_H
#define MAKESPAN_OUTPUT_H

#include <stdio.h>

#include "base/run.h"
#include "draft.h"

struct output {
    FILE *stream;
    const char *name;
    int descriptor;     /* under the stream; fileno() does not know it */
    bool borrowed;      /* the descriptor is the caller's, and stays open */
    struct draft draft; /* it has no target if the output is written directly */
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
