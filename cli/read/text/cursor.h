/* Small steps along a line. Unlike skip_prefix(), they mind letter case. */
#ifndef MAKESPAN_CURSOR_H
#define MAKESPAN_CURSOR_H

#include "base/unicode.h"

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* A letter of any script, or a byte of one. */
static inline bool is_any_letter(char c)
{
    return is_letter(c) || (unsigned char)c >= 0x80;
}

static inline bool is_all_letters(struct text word)
{
    for (const char *next = word.start; next < word.end; next++)
        if (!is_any_letter(*next))
            return false;
    return !is_empty(word);
}

static inline bool begins_with(struct text text, char c)
{
    return !is_empty(text) && *text.start == c;
}

static inline bool ends_with(struct text text, char c)
{
    return !is_empty(text) && text.end[-1] == c;
}

static inline bool holds(struct text text, char c)
{
    return !is_empty(text) && memchr(text.start, c, text_length(text));
}

static inline bool mentions(struct text text, const char *part)
{
    return !*part || (!is_empty(text) && memmem(text.start, text_length(text), part, strlen(part)));
}

/* The last such byte, or NULL. */
static inline const char *last_of(struct text text, char c)
{
    while (!is_empty(text) && !ends_with(text, c))
        text.end--;
    return is_empty(text) ? NULL : text.end - 1;
}

static inline bool skip_byte(struct text *text, char c)
{
    bool found = begins_with(*text, c);
    text->start += found;
    return found;
}

static inline bool skip_one_of(struct text *text, const char *bytes)
{
    for (; *bytes; bytes++)
        if (skip_byte(text, *bytes))
            return true;
    return false;
}

/* These two return how many they removed. */
static inline size_t skip_spaces(struct text *text)
{
    const char *start = text->start, *next = start;
    while (next < text->end && *next == ' ')
        next++;
    text->start = next;
    return (size_t)(next - start);
}

static inline size_t skip_digits(struct text *text)
{
    const char *start = text->start, *next = start;
    while (next < text->end && is_digit(*next))
        next++;
    text->start = next;
    return (size_t)(next - start);
}

/* Removes all up to the next blank. */
static inline struct text take_word(struct text *text)
{
    struct text word = {text->start, text->start};
    while (word.end < text->end && !is_blank(*word.end))
        word.end++;
    text->start = word.end;
    return word;
}

static inline bool is_url(struct text text)
{
    const char *start = text.start;
    while (!is_empty(text) && (is_letter(*text.start) || is_digit(*text.start)))
        text.start++;
    return text.start > start && skip_prefix(&text, "://");
}

static inline bool ends_word(struct text rest)
{
    return is_empty(rest) || is_blank(*rest.start);
}

#endif
