/* Which column plays each role, by the headers and by --column. */
#ifndef MAKESPAN_COLUMNS_H
#define MAKESPAN_COLUMNS_H

#include "heading.h"
#include "read/reader.h"
#include "record.h"

struct columns {
    const enum need *needs;
    const char *wanted[ROLE_COUNT]; /* a header or a number, as for --column; or NULL */
    size_t width;                   /* the cells in a row */
    size_t of[ROLE_COUNT];          /* from 0, or NO_COLUMN */
    size_t tied[ROLE_COUNT];        /* a second column with as good a claim */
    size_t rank[ROLE_COUNT];
    bool is_inferred; /* `wanted` comes from the cells, not from --column */
    bool complete;    /* no role is missing */
};

/* Columns that are yet to be matched. */
struct columns wanted_columns(const struct reader *reader);

/* Makes the column of this number give every required role, if one quantity can be all of them. */
bool want_one_column(struct columns *columns, const char *number);

/* The first column with one of these headers, as for find_heading(); or NO_COLUMN. */
size_t find_column(const struct record *header, const char *headings);

void match_columns(struct columns *columns, const struct record *header,
                   const struct reader *reader);

/* A column that is only guessed, and not needed, must not stand in the way of a plan. */
static inline bool is_optional_guess(const struct columns *columns, enum role role)
{
    return columns->needs[role] == OPTIONAL && columns->rank[role] >= RANK_OF_GUESS;
}

/* Whether --column gives every required column by its number, so that no header is needed. */
bool are_numbered(const struct columns *columns);

/* Whether the record has numbers where the columns need them. */
bool looks_like_row(const struct columns *columns, const struct record *record);

/* Says which column is missing, and what the likeliest headers are. */
_Noreturn void refuse_missing(const struct columns *columns, const struct record *header,
                              const struct reader *reader);

#endif
