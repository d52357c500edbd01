#ifndef MAKESPAN_WRITE_JSON_H
#define MAKESPAN_WRITE_JSON_H

#include <stdio.h>

#include "base/unicode.h"

/* Always valid UTF-8, with no control character. */
void write_json_string(FILE *stream, struct text text);

#endif
