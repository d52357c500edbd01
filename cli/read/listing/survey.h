/* What the start of a listing shows: which tool wrote it, and in what style. The lines must still
 * be peeking, and are left as they were. */
#ifndef MAKESPAN_SURVEY_H
#define MAKESPAN_SURVEY_H

#include "cursor.h"
#include "read/text/lines.h"
#include "shapes.h"

/* The tool whose shapes fit the most lines, among those that the --from words name; or NULL if none
 * fits. *sure is set if it leaves no line unexplained. */
const struct tool *choose_tool(struct lines *lines, unsigned words, bool *sure);

/* Whether the first line opens as a listing's would, though it may have no known shape. */
bool opens_like_listing(struct lines *lines);

struct style {
    enum quoting quoting;
    bool has_margin;      /* spaces stand before names, and are no part of them */
    bool marks_programs;  /* with a star, as ls -F does */
    bool in_thousands;    /* K is 1,000, not 1,024 */
    bool is_rclone;       /* the sizes are aligned as rclone aligns them */
    bool is_wc;           /* or otherwise */
    bool more_columns;    /* every path seems to hold a further column */
    uint64_t title_lines; /* that stand above the listing */
    uint64_t first_file;  /* its line */
    const char *root;     /* the folder of the lines before any heading, or NULL */
};

struct style survey_style(struct lines *lines, const struct tool *tool);

#endif
