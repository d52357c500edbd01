/* Opens an input, and chooses the reader for its kind. */
#ifndef MAKESPAN_OPEN_H
#define MAKESPAN_OPEN_H

#include "reader.h"

/* Opens an input as --encoding says. The lines are still peeking, so a
 * caller may look at them, return to their start, and pass them to reader_of(). */
struct lines *open_input(const struct settings *settings, const char *path);

/* --column and --unit count only for the roles that are needed. An empty input is refused. */
struct reader *reader_of(struct settings *settings, struct lines *lines,
                         const enum need needs[ROLE_COUNT]);

static inline struct reader *reader_open(struct settings *settings, const char *path,
                                         const enum need needs[ROLE_COUNT])
{
    return reader_of(settings, open_input(settings, path), needs);
}

#endif
