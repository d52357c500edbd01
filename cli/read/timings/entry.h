/* What the reader of each kind of timings passes on, and to whom. */
#ifndef MAKESPAN_TIMINGS_ENTRY_H
#define MAKESPAN_TIMINGS_ENTRY_H

#include "read/reader.h"

enum timings_kind {
    TIMINGS_NONE,    /* the file holds nothing */
    TIMINGS_TABLE,   /* or JSON records */
    TIMINGS_CYPRESS, /* cypress-split's records, which are in milliseconds */
    TIMINGS_JSON,    /* {"name": seconds}, or [["name", seconds]] */
    TIMINGS_LOG,     /* path:seconds lines */
    TIMINGS_JUNIT
};

/* The reading of one file. The caller sets the first three fields. */
struct timings {
    struct settings *settings;
    /* Is given each entry, with its time in nanoseconds. The name lasts until it returns. */
    void (*take)(const struct timings *timings, struct text name, uint64_t duration,
                 struct place place);
    void *context;

    const char *file;
    enum timings_kind kind;
    bool unnamed; /* it is a table with no names */
    uint64_t entries;
    const char *format;  /* "JUnit XML" */
    const char *account; /* a sentence on how it was read */

    /* For the reader of each kind. */
    struct lines *lines;
    struct reading reading;
    uint64_t unknown;
};

void give_duration(struct timings *timings, struct text name, fixed duration, struct place place);

/* Passes on an entry whose time is still text. */
void give_timing(struct timings *timings, struct text name, struct text time, struct place place);

/* The reader of each kind. Those that recognise a kind leave the lines at their start. */
enum timings_kind recognise_json(struct lines *lines);
void read_json_timings(struct timings *timings);

bool is_runtime_log(struct lines *lines);
void read_runtime_log(struct timings *timings);

void read_junit(struct timings *timings);

#endif
