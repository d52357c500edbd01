/* Text: slices, ASCII classes that ignore the locale, and UTF-8. */
#ifndef MAKESPAN_UNICODE_H
#define MAKESPAN_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Not NUL-terminated. */
struct text {
    const char *start, *end;
};

/* For printing a text, cut short, with "%.*s". */
#define QUOTED(text) (int)(text_length(text) < 60 ? text_length(text) : 60), (text).start

static inline struct text text_of(const char *string)
{
    return (struct text){string, string + strlen(string)};
}

static inline size_t text_length(struct text text)
{
    return (size_t)(text.end - text.start);
}

static inline bool is_empty(struct text text)
{
    return text.start == text.end;
}

static inline bool equal_texts(struct text a, struct text b)
{
    return text_length(a) == text_length(b) && memcmp(a.start, b.start, text_length(a)) == 0;
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char to_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c)
{
    return to_lower(c) >= 'a' && to_lower(c) <= 'z';
}

/* If the text begins or ends so, in any letter case, these remove that and return true. */
bool skip_prefix(struct text *text, const char *prefix);
bool skip_suffix(struct text *text, const char *suffix);

/* The place, from 1, of the text among words parted by '|', in any letter case; or 0. */
size_t find_word(struct text text, const char *words);

/* Removes one space, tab or no-break space. */
bool skip_space(struct text *text);
struct text trim_spaces(struct text text);

static inline bool may_be_space(char c)
{
    return (signed char)c <= ' ';
}

/* Removes such spaces from both ends. Most texts have none. */
static inline struct text trim(struct text text)
{
    return is_empty(text) || !(may_be_space(*text.start) || may_be_space(text.end[-1]))
               ? text
               : trim_spaces(text);
}

enum { REPLACEMENT = 0xfffd, GLYPH_SIZE = 8 };

/* Decodes one character and moves on. A byte that is not UTF-8 gives REPLACEMENT. */
uint32_t next_character(const char **next, const char *end);
bool is_utf8(struct text text);

/* Controls, and the marks that reorder or break a line. */
bool is_control(uint32_t character);

/* These write at most GLYPH_SIZE bytes, and return how many. The second spells out controls. */
size_t write_utf8(char *bytes, uint32_t character);
size_t write_visible(char *bytes, uint32_t character);

#endif
