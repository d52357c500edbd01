/* A source as lines of UTF-8. Lines end in LF, CRLF or CR, and one that is not UTF-8 is read as
 * Windows-1252. */
#ifndef MAKESPAN_LINES_H
#define MAKESPAN_LINES_H

#include <iconv.h>

#include "cursor.h"
#include "source.h"

#ifndef LINE_BITS
#define LINE_BITS 20
#endif

enum { LONGEST_LINE = 1 << LINE_BITS };

struct lines {
    struct source *source;
    struct place place; /* of the line last returned */
    char *buffer;
    const char *next, *end;
    bool ended, peeking, inside_line;
    bool keeps_bytes; /* a line that is not UTF-8 comes as it is, and lines_repair() can mend it */
    struct buffer repaired;
    bool has_converter, told_of_encoding;
    iconv_t converter;
};

/* A position to return to while peeking. */
struct bookmark {
    const char *next;
    uint64_t line;
};

/* Lines begin by peeking: they come from the first two megabytes only, and may be read again. */
struct lines *lines_open(struct source *source);
struct bookmark lines_bookmark(const struct lines *lines);
void lines_return(struct lines *lines, struct bookmark bookmark);
void lines_stop_peeking(struct lines *lines);

/* Gives a notice unless the lines are peeking or `told` is set, and then sets it. */
#define notice_once(lines, told, ...)                                                              \
    ((lines)->peeking || (told) ? (void)0 : ((told) = true, notice(__VA_ARGS__)))

/* The line lasts until the next call. */
bool lines_next(struct lines *lines, struct text *line);

/* The line that comes next, as its bytes are; or nothing at the end. */
struct text lines_upcoming(const struct lines *lines);

/* What follows any white space that comes next, as far as it has been read. */
struct text lines_content(const struct lines *lines);

static inline bool lines_are_blank(const struct lines *lines)
{
    return lines->ended && is_empty(lines_content(lines));
}

/* The ``` round text that was copied from Markdown. */
static inline bool is_fence(struct text line)
{
    return text_length(line) >= 3 && memcmp(line.start, "```", 3) == 0;
}

/* For formats whose lines may have any length: some bytes of one line, as they are. */
bool lines_next_bytes(struct lines *lines, struct text *bytes);

/* Makes this the encoding of text that is not UTF-8, with no notice. Returns false if it is
 * unknown. */
bool lines_assume(struct lines *lines, const char *encoding);

/* The text itself if it is UTF-8, or else a conversion that lasts until the next line. */
struct text lines_repair(struct lines *lines, struct text text);

#endif
