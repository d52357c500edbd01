/* The file listings that find, du, ls, rclone, aws and their like print. */
#ifndef MAKESPAN_LISTING_H
#define MAKESPAN_LISTING_H

#include "read/reader.h"

/* A kind of listing that the lines begin as, or FROM_TABLE. *sure is set if all the first lines
 * agree. The lines are left as they were. */
enum input_kind guess_listing(struct lines *lines, bool *sure);

void open_listing(struct reader *reader, enum input_kind kind);

#endif
