/* Finds a table's delimiter and header, and which column plays each role. */
#ifndef MAKESPAN_HEADER_H
#define MAKESPAN_HEADER_H

#include "read/reader.h"
#include "record.h"

#define NO_COLUMN SIZE_MAX

struct layout {
    const enum need *needs;
    char delimiter;
    size_t width; /* the cells in a row */
    size_t column[ROLE_COUNT];
    const char *title[ROLE_COUNT];
    struct heading heading[ROLE_COUNT];
};

/* Leaves the lines at the first row. Without a header that has the required columns, it fails if
 * `insists`, and otherwise returns false with the lines as they were. */
bool find_layout(struct layout *layout, struct reader *reader, bool insists);

/* Whether the record has numbers where the layout needs them. */
bool looks_like_row(const struct layout *layout, const struct record *record);

#endif
