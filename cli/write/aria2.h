/* --format aria2: a file's entry in aria2c's input file. That syntax has no quoting, so what it
 * cannot hold as text is refused. */
#ifndef MAKESPAN_ARIA2_H
#define MAKESPAN_ARIA2_H

#include "base/string_table.h"

struct download {
    struct place place;
    struct text url, name, checksum; /* the last two may be empty */
};

/* Adds the entry's lines to the buffer, but for the last line break. `taken` holds the names of the
 * earlier entries. */
void add_aria2_entry(struct buffer *entry, const struct download *download,
                     struct string_table *taken);

#endif
