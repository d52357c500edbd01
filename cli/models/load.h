/* From a reader's rows to the library, a block at a time. */
#ifndef MAKESPAN_LOAD_H
#define MAKESPAN_LOAD_H

#include "job.h"
#include "read/open.h"

enum { BLOCK_ROWS = 1024 };

/* Rows as the library takes them. Counts and sizes are whole, and other values are in billionths. A
 * column is NULL if the input lacks it. */
struct block {
    size_t rows;
    uint64_t *column[ROLE_COUNT];
    uint32_t size_billionths[BLOCK_ROWS];
};

struct loader {
    bool keeps_names;    /* for a plan with entries */
    bool expands_counts; /* the library takes none, so a row is given that many times */
    /* Sees each row first, and may change its values. It may be NULL. */
    void (*prepare)(struct job *job, const struct reader *reader, struct row *row);
    makespan_error (*add)(makespan_problem *problem, const struct block *block);
};

/* A row's value as a block holds it. Zero is refused where the role must be above it. */
uint64_t library_value(const struct row *row, enum role role);

/* Gives every row to each of the job's problems. */
void load_rows(struct job *job, struct reader *reader, const struct loader *loader);

#endif
