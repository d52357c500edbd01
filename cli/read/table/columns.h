/* Which column plays each role, by the headers and by --column. */
#ifndef MAKESPAN_COLUMNS_H
#define MAKESPAN_COLUMNS_H

#include "read/reader.h"
#include "record.h"

struct columns {
    const enum need *needs;
    const char *wanted[ROLE_COUNT]; /* a header or a number, as for --column; or NULL */
    size_t width;                   /* the cells in a row */
    size_t of[ROLE_COUNT];          /* from 0, or NO_COLUMN */
    size_t tied[ROLE_COUNT];        /* a second column with as good a claim */
    size_t rank[ROLE_COUNT];
    bool complete; /* no role is missing */
};

/* Columns that are yet to be matched. */
struct columns wanted_columns(const struct reader *reader);

void match_columns(struct columns *columns, const struct record *header,
                   const struct reader *reader);

/* Whether --column gives every required column by its number, so that no header is needed. */
bool are_numbered(const struct columns *columns);

/* Whether the record has numbers where the columns need them. */
bool looks_like_row(const struct columns *columns, const struct record *record);

/* Says which column is missing, and what the likeliest headers are. */
_Noreturn void refuse_missing(const struct columns *columns, const struct record *header,
                              const struct reader *reader);

#endif
