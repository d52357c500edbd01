/* Tables as text: CSV, TSV, Markdown and aligned columns. */
#ifndef MAKESPAN_DELIMITED_H
#define MAKESPAN_DELIMITED_H

#include "read/reader.h"

/* Makes the reader read such a table. Without a fitting header it fails if `insists`, and otherwise
 * returns false. */
bool open_delimited(struct reader *reader, bool insists);

#endif
