#ifndef MAKESPAN_TABLE_H
#define MAKESPAN_TABLE_H

#include "read/reader.h"

/* Makes the reader read a table. Without a fitting header it fails if `insists`, and otherwise
 * returns false. */
bool open_table(struct reader *reader, bool insists);

#endif
