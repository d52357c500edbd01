/* Rewrites what programs put in JSON, but YAJL refuses or misreads. NaN and Infinity become
 * strings. Half a surrogate pair, which would swallow the next character, becomes \u0000. */
#ifndef MAKESPAN_JSON_LENIENT_H
#define MAKESPAN_JSON_LENIENT_H

#include "base/run.h"

/* It begins as zeros. */
struct lenient {
    struct buffer held, rewritten; /* the first is the end of a part, which may hold half a token */
    bool in_string;
};

/* Takes a line, or a part of one. The result lasts until the next call. */
struct text rewrite_leniently(struct lenient *state, struct text bytes, bool ends_line);

#endif
