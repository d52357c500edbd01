#include "unicode.h"

#include <stdio.h>

static bool same_letters(const char *a, const char *b, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (to_lower(a[i]) != to_lower(b[i]))
            return false;
    return true;
}

bool skip_prefix(struct text *text, const char *prefix)
{
    size_t length = strlen(prefix);
    bool found = length <= text_length(*text) && same_letters(text->start, prefix, length);
    text->start += found ? length : 0;
    return found;
}

bool skip_suffix(struct text *text, const char *suffix)
{
    size_t length = strlen(suffix);
    bool found = length <= text_length(*text) && same_letters(text->end - length, suffix, length);
    text->end -= found ? length : 0;
    return found;
}

size_t find_word(struct text text, const char *words)
{
    for (size_t place = 1; *words; place++) {
        size_t length = strcspn(words, "|");
        if (length == text_length(text) && same_letters(text.start, words, length))
            return place;
        words += length + (words[length] == '|');
    }
    return 0;
}

static const char *const spaces[] = {" ",      "\t",     "\n",     "\u00a0",
                                     "\u202f", "\u2009", "\u200b", "\ufeff"};

bool skip_space(struct text *text)
{
    if (is_empty(*text) || !may_be_space(*text->start))
        return false;
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++)
        if (skip_prefix(text, spaces[i]))
            return true;
    return false;
}

struct text trim_spaces(struct text text)
{
    while (skip_space(&text))
        continue;
    for (size_t i = 0;
         i < sizeof spaces / sizeof *spaces && !is_empty(text) && may_be_space(text.end[-1]);)
        i = skip_suffix(&text, spaces[i]) ? 0 : i + 1;
    return text;
}

uint32_t next_character(const char **next, const char *end)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*next)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    size_t more = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || more > (size_t)(end - *next))
        return REPLACEMENT;
    uint32_t character = bytes[0] & 0x3fU >> more;
    for (size_t i = 1; i <= more; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return REPLACEMENT;
        character = character << 6 | (bytes[i] & 0x3fU);
    }
    if (character < least[more] || character > 0x10ffff || (character & ~0x7ffU) == 0xd800)
        return REPLACEMENT;
    *next += more;
    return character;
}

bool is_utf8(struct text text)
{
    while (text.start < text.end) {
        const char *before = text.start;
        if (next_character(&text.start, text.end) == REPLACEMENT && text.start == before + 1)
            return false;
    }
    return true;
}

bool is_control(uint32_t character)
{
    return character < ' ' || (character >= 0x7f && character <= 0x9f) ||
           (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069) || (character | 1) == 0xffff;
}

size_t write_utf8(char *bytes, uint32_t character)
{
    static const unsigned char first[] = {0, 0xc0, 0xe0, 0xf0};
    size_t more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    for (size_t i = more; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3f));
    bytes[0] = (char)(first[more] | character);
    return more + 1;
}

size_t write_visible(char *bytes, uint32_t character)
{
    if (!is_control(character))
        return write_utf8(bytes, character);
    if (character == '\n' || character == '\t')
        return (size_t)snprintf(bytes, GLYPH_SIZE, "\\%c", character == '\n' ? 'n' : 't');
    return (size_t)snprintf(bytes, GLYPH_SIZE, character < 0x80 ? "\\x%02x" : "\\u%04x",
                            character & 0xffff);
}
