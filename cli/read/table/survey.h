#ifndef MAKESPAN_TABLE_SURVEY_H
#define MAKESPAN_TABLE_SURVEY_H

#include "table.h"

/* Reads the first records, to settle each column's decimal mark, and to find names if no header
 * gives them. The header is NULL if there is none. */
void survey_table(struct table *table, const struct record *header);

#endif
