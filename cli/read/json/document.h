/* One JSON object, held in less memory than its text takes. */
#ifndef MAKESPAN_DOCUMENT_H
#define MAKESPAN_DOCUMENT_H

#include "json.h"

/* Values lie end to end. A container holds its size in bytes, its values, and a JSON_CLOSE. In an
 * object, each value follows its key. Anything else holds its text. */
struct json_value {
    char kind;
    char content[];
};

/* Reads the whole input, which must be one object. release() frees it. */
struct json_value *json_read_document(struct lines *lines, const char *expected);
/* The same for one that quotes programs' output, so that its strings may be lossy. */
struct json_value *json_read_lossy_document(struct lines *lines, const char *expected);

/* A container's first value or key, and the one after another. Both give NULL at the end. */
const struct json_value *json_first(const struct json_value *container);
const struct json_value *json_after(const struct json_value *value);

/* The text of a number, a string or a key. Anything else, NULL included, gives NULL. */
const char *json_text(const struct json_value *value);

/* A member that is absent or null gives NULL. One that is there twice is refused. */
const struct json_value *json_member(const struct json_value *object, const char *key,
                                     struct place place);

#endif
