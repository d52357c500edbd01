/* JSON through Jansson, one value at a time. Jansson turns numbers into doubles, so every number
 * reaches it as a string, with all its digits. */
#ifndef MAKESPAN_READ_JSON_H
#define MAKESPAN_READ_JSON_H

#include <jansson.h>

#include "lines.h"

enum { DEEPEST_JSON = 64 };

struct json_reader {
    struct lines *lines;
    int next, last; /* bytes */
    struct buffer text;
};

void json_begin(struct json_reader *reader, struct lines *lines);

/* Skips white space, and then this byte, or EOF, if it is next. */
bool json_skip(struct json_reader *reader, int byte);

/* Reads an object of at most `longest` bytes. It lasts until json_decref(), or the run's end. */
json_t *json_read_object(struct json_reader *reader, size_t longest, const char *expected);

#endif
