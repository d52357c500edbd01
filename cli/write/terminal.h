/* Text laid out in character cells. */
#ifndef MAKESPAN_TERMINAL_H
#define MAKESPAN_TERMINAL_H

#include <stdio.h>

#include "base/unicode.h"
#include "output.h"

struct terminal {
    FILE *stream;
    size_t width;
    bool unicode, colour;
};

struct terminal terminal_for(const struct output *output);

/* A copy, from allocate(), with controls spelled out, and at most `most` cells wide: a longer text
 * loses its middle. Without `unicode`, other characters than ASCII become '?'. */
char *displayable(struct text text, size_t most, bool unicode);
size_t display_width(const char *text);

/* Writes words from `column` on, breaking lines to fit, and ends the line. */
void write_wrapped(const struct terminal *terminal, const char *text, size_t column);

/* The same from the start of a line, for a text that may quote the user's own. */
void write_sentences(const struct terminal *terminal, const char *text);

#endif
