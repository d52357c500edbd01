/* JSON records as a table: JSON Lines, an array of objects, or an object with such an array. */
#ifndef MAKESPAN_JSON_RECORDS_H
#define MAKESPAN_JSON_RECORDS_H

#include "read/reader.h"

/* The lines must still be peeking. */
void open_records(struct reader *reader);

#endif
