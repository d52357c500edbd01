/* From a name as a tool prints it to the name itself. */
#ifndef MAKESPAN_LISTING_NAMES_H
#define MAKESPAN_LISTING_NAMES_H

#include "base/run.h"
#include "read/text/cursor.h"
#include "shapes.h"

static inline bool is_program(struct text mode)
{
    return holds(mode, 'x') || holds(mode, 's');
}

/* Removes the blanks at the end, but for one that a backslash may escape. */
struct text without_blanks(struct text printed, bool has_escapes);

/* Removes what ls puts round a name: colours, a folder's slash and a program's star. */
struct text undecorated(struct text printed, struct text mode, bool marks_programs);

/* wc quotes a name only if it holds a line break. */
bool has_quoted_break(struct text printed);

/* Adds the name to the buffer. One that is not well quoted is added as it is. */
void add_unquoted(struct buffer *name, struct text printed, enum quoting quoting);

/* What names show of how they are quoted. */
struct quoting_signs {
    size_t quoted, escaped, literal;
};

bool is_quoted(struct text printed);
void note_quoting(struct quoting_signs *signs, struct text printed);
enum quoting shown_quoting(const struct quoting_signs *signs, enum quoting usual);

#endif
