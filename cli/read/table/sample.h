/* A first pass over the records near the start, for what the headers do not say. */
#ifndef MAKESPAN_TABLE_SAMPLE_H
#define MAKESPAN_TABLE_SAMPLE_H

#include "table.h"

/* Takes the headers' units, finds each column's decimal mark and any column of names, and makes the
 * reader read the table. The header is NULL if there is none. */
void begin_table(struct table *table, const struct record *header);

#endif
