#ifndef MAKESPAN_JSON_ROW_ARRAY_H
#define MAKESPAN_JSON_ROW_ARRAY_H

#include "json.h"
#include "read/reader.h"

/* Surveys the first value. Returns the key of the array in it that holds the records, or NULL if
 * the records stand at the top: one after another, or in an array. */
const char *find_row_array(struct json_reader *json, const struct reader *reader);

#endif
