/* The rows of a text table that would count others twice: folders, and Slurm's job steps. */
#ifndef MAKESPAN_ROW_FILTER_H
#define MAKESPAN_ROW_FILTER_H

#include "folder_rows.h"

struct row_filter {
    const struct reader *reader;
    struct buffer marks; /* the columns that may mark folders */
    struct folders folders;
    size_t job_column;
    struct buffer job; /* the last job's id */
    bool is_needed, told_of_steps;
};

/* The header is NULL if there is none. */
void begin_filter(struct row_filter *filter, const struct reader *reader,
                  const struct record *header);

/* If it is needed, every record must be shown to it, in order. */
bool is_filtered(struct row_filter *filter, const struct columns *columns,
                 const struct record *record);

/* At the end of the input. */
void end_filter(struct row_filter *filter);

#endif
