/* How a listing is written, beyond the shape of its lines. */
#ifndef MAKESPAN_STYLE_H
#define MAKESPAN_STYLE_H

#include "read/text/lines.h"
#include "shapes.h"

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
    const char *root;     /* the folder of the lines before any heading */
};

/* The lines must still be peeking, and are left as they were. */
struct style detect_style(struct lines *lines, const struct tool *tool);

#endif
