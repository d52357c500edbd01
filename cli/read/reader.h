/* Rows from a table or a listing, whichever the input is. */
#ifndef MAKESPAN_READER_H
#define MAKESPAN_READER_H

#include "base/input_kinds.h"
#include "base/settings.h"
#include "read/text/lines.h"

struct row {
    struct place place;
    struct text name; /* UTF-8; it lasts until the next row */
    fixed value[ROLE_COUNT];
};

struct reader {
    struct settings *settings;
    struct lines *lines;
    enum need needs[ROLE_COUNT];
    bool has[ROLE_COUNT];
    size_t column[ROLE_COUNT]; /* of a table, from 0 */
    struct place header_place;
    uint64_t speed_period; /* the seconds in the time unit of speeds; 0 if none is stated */
    bool (*next)(struct reader *reader, struct row *row);
    void *state;
};

struct reader *reader_open(struct settings *settings, const char *path,
                           const enum need needs[ROLE_COUNT]);

#endif
