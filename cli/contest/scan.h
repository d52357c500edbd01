/* Text as tokens: the runs of bytes between white space. */
#ifndef MAKESPAN_SCAN_H
#define MAKESPAN_SCAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A short token is at most eight bytes: digits, with at most one point before the last. Its code
 * holds the digits as a number, and above them 8 + the decimal places if it has a point. So a
 * short whole number is its own code. Every other token has the code TOKEN_OTHER. */
enum { SHORT_TOKEN = 8, TOKEN_SHIFT = 27, TOKEN_DIGITS = (1 << TOKEN_SHIFT) - 1, TOKEN_POINT = 8 };
#define TOKEN_OTHER (UINT32_C(1) << 31)

/* The text must have this many spaces on each side, and the arrays this many spare elements. */
enum { SCAN_MARGIN = 64 };

struct scan {
    const char *text;
    size_t length;
    uint32_t *codes, *ends; /* for each token; an end is the offset just past it */
    size_t tokens, line_breaks;
};

/* Ctrl-Z is among them, as old editors end a file with one. */
static inline bool is_separator(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1a';
}

/* LF, CRLF or CR. It looks at the byte before the text. */
size_t count_line_breaks(const char *text, size_t length);

typedef void scanner(struct scan *scan);
void scan_portable(struct scan *scan);
void scan_avx2(struct scan *scan);

/* The fastest that this processor runs, unless MAKESPAN_CPU=portable. */
scanner *choose_scanner(void);

#endif
