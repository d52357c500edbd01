/* Which tool wrote a listing. The lines must still be peeking, and are left as they were. */
#ifndef MAKESPAN_DETECT_H
#define MAKESPAN_DETECT_H

#include "read/text/lines.h"
#include "shapes.h"

/* The tool whose shapes fit best, among those that the --from words name; or NULL if none fits.
 * *sure is set if the lines cannot well be a table. */
const struct tool *detect_tool(struct lines *lines, unsigned words, bool *sure);

/* Whether a line, or the first of the lines, opens as a listing's does, whatever follows. */
bool opens_as_entry(struct text line);
bool opens_like_listing(struct lines *lines);

#endif
