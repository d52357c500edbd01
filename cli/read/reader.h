/* Rows from a table or a listing, whichever the input is. */
#ifndef MAKESPAN_READER_H
#define MAKESPAN_READER_H

#include "lines.h"
#include "settings.h"

struct row {
    struct place place;
    struct text name; /* UTF-8; it lasts until the next row */
    fixed value[ROLE_COUNT];
};

struct reader {
    struct settings *settings;
    struct lines *lines;
    bool has[ROLE_COUNT];
    uint64_t speed_period; /* the seconds in the time unit of speeds; 0 if none is stated */
    bool (*next)(struct reader *reader, struct row *row);
    void *state;
};

struct reader *reader_open(struct settings *settings, const char *path);

#endif
