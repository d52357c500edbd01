/* What JSON and CSV share: a plan's entries, or a sweep's points, as rows of values. */
#ifndef MAKESPAN_ROWS_H
#define MAKESPAN_ROWS_H

#include "report.h"
#include "schema.h"

/* Writes a value, or `absent` if the plan has none. */
void write_value(FILE *stream, const makespan_plan *plan, const struct key *key, size_t entry,
                 const char *absent);

/* Calls `write_entry` for each entry, with files in the order of their rows. */
void write_entries(const struct output *output, const struct report *report,
                   void (*write_entry)(FILE *, const struct report *, size_t entry, bool first));

/* Whether any plan of a sweep has this key. The makespan always counts. */
bool sweep_has(const struct report *report, const struct key *key);

#endif
