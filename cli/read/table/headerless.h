/* Tables that need no known header, as they have only one column of quantities. */
#ifndef MAKESPAN_HEADERLESS_H
#define MAKESPAN_HEADERLESS_H

#include "columns.h"

/* If the next lines are such a table, makes `columns` want that column, and returns the delimiter;
 * or else 0. `declared` is the only delimiter to try, or 0. Unless it `insists`, only a bare list
 * of numbers is taken, since a listing has sizes and names too. */
char infer_columns(struct columns *columns, char declared, const struct reader *reader,
                   bool insists);

#endif
