/* What JSON and CSV share: a plan's entries, or a sweep's points, as rows of values. */
#ifndef MAKESPAN_ROWS_H
#define MAKESPAN_ROWS_H

#include "report.h"
#include "schema.h"

/* For the short texts that rows are made of, these are much faster than fputs(). */
static inline void put_text(FILE *stream, struct text text)
{
    for (; text.start < text.end; text.start++)
        putc_unlocked(*text.start, stream);
}

static inline void put_string(FILE *stream, const char *string)
{
    for (; *string; string++)
        putc_unlocked(*string, stream);
}

void put_count(FILE *stream, uint64_t count);
void write_value(FILE *stream, const makespan_plan *plan, const struct key *key, size_t entry);

/* Calls `write_entry` for each entry, with files in the order of their rows. */
void write_entries(const struct output *output, const struct report *report, const char *separator,
                   void (*write_entry)(FILE *, const struct report *, size_t entry, uint64_t row));

/* Whether any plan of a sweep has this key. The makespan always counts. */
bool sweep_has(const struct report *report, const struct key *key);

#endif
