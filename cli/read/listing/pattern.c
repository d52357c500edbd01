/* A field takes all that it can, and gives nothing back. Only groups and %* try more than one
 * way. */
#include "pattern.h"

#include "dates.h"
#include "read/text/cursor.h"

enum { PERMISSIONS = 9, CHECKSUM_DIGITS = 32 };

/* A last mark tells of an access list, attributes or a security context. */
static bool take_mode(struct text *line, const char *types, struct fields *fields)
{
    struct text rest = *line;
    if (!skip_one_of(&rest, types))
        return false;
    for (size_t i = 0; i < PERMISSIONS; i++)
        if (!skip_one_of(&rest, i % 3 == 0 ? "r-?" : i % 3 == 1 ? "-w?" : "-xsStTlL?"))
            return false;
    skip_one_of(&rest, ".+@*%?");
    fields->mode = (struct text){line->start, rest.start};
    *line = rest;
    return true;
}

/* Removes a decimal mark, or one that parts thousands. */
static bool skip_mark(struct text *text)
{
    if (is_empty(*text) || (unsigned char)*text->start < 0x80)
        return skip_one_of(text, ".,'");
    return skip_prefix(text, "\u2019") || skip_space(text);
}

static struct text take_number(struct text *line)
{
    const char *start = line->start;
    for (struct text rest = *line; skip_digits(&rest) > 0;) {
        *line = rest;
        if (ends_word(rest) || !skip_mark(&rest))
            break;
    }
    return (struct text){start, line->start};
}

static struct text take_unit(struct text *line)
{
    const char *start = line->start;
    if (ends_word(*line))
        return (struct text){start, start};
    if (skip_one_of(line, "kKMGTPE")) {
        skip_byte(line, 'i');
        skip_byte(line, 'B');
    } else if (!skip_prefix(line, "bytes") && !skip_prefix(line, "byte")) {
        skip_byte(line, 'B');
    }
    return (struct text){start, line->start};
}

/* rclone gives an unknown size as -1. */
static bool take_size(struct text *line, struct fields *fields)
{
    const char *start = line->start;
    if (begins_with(*line, '-') && skip_prefix(line, "-1"))
        fields->number = (struct text){start, line->start};
    else
        fields->number = take_number(line);
    fields->unit = take_unit(line);
    return !is_empty(fields->number);
}

static bool take_spaced_unit(struct text *line, struct fields *fields)
{
    struct text rest = *line;
    if (!is_empty(fields->unit) || !skip_byte(&rest, ' '))
        return false;
    struct text unit = take_unit(&rest);
    if (is_empty(unit) || !ends_word(rest))
        return false;
    fields->unit = unit;
    *line = rest;
    return true;
}

static bool take_aligned_size(struct text *line, size_t width, struct fields *fields)
{
    const char *start = line->start;
    bool padded = skip_spaces(line) > 0;
    if (!take_size(line, fields))
        return false;
    size_t taken = (size_t)(line->start - start);
    return padded ? taken == width : taken >= width;
}

static bool take_path(struct text *line, struct fields *fields)
{
    fields->path = *line;
    line->start = line->end;
    return !is_empty(fields->path);
}

static bool take_heading(struct text *line, struct fields *fields)
{
    take_path(line, fields);
    fields->path.end = trim(fields->path).end;
    return skip_suffix(&fields->path, ":") && !is_empty(fields->path);
}

static bool take_address(struct text *line, struct fields *fields)
{
    const char *quote = memchr(line->start, '\'', text_length(*line));
    fields->address = (struct text){line->start, quote ? quote : line->end};
    line->start = fields->address.end;
    return holds(fields->address, ':');
}

static bool is_windows_path(struct text text)
{
    if (!is_empty(text) && is_letter(*text.start))
        return text.start++, skip_prefix(&text, ":\\");
    return skip_prefix(&text, "\\\\");
}

/* That of an object sent in parts ends in a dash and their count. */
static bool is_checksum(struct text word)
{
    size_t digits = 0;
    while (skip_one_of(&word, "0123456789abcdef"))
        digits++;
    return digits == CHECKSUM_DIGITS && (is_empty(word) || *word.start == '-');
}

static bool take_field(char field, struct text *line, struct fields *fields)
{
    switch (field) {
    case 's':
        return take_size(line, fields);
    case 'S':
        return take_size(line, fields) && take_spaced_unit(line, fields) &&
               (text_length(fields->unit) > 1 || *fields->unit.start == 'B');
    case 'h':
        return take_size(line, fields) && (take_spaced_unit(line, fields), true);
    case '9':
    case '0':
        return take_aligned_size(line, field == '9' ? 9 : 10, fields);
    case 'n':
        return take_size(line, &(struct fields){0});
    case 'p':
        return take_path(line, fields);
    case 'u':
        return is_url(*line) && take_path(line, fields);
    case 'D':
        return ends_with(trim(*line), '/') && take_path(line, fields);
    case 'W':
        return is_windows_path(*line) && take_path(line, fields);
    case ':':
        return take_heading(line, fields);
    case 'P':
        fields->path = take_word(line);
        return !is_empty(fields->path);
    case 'c':
        fields->checksum = take_word(line);
        return true;
    case 'U':
        return take_address(line, fields);
    case 'r':
        line->start = line->end;
        return true;
    case 'f':
        return take_mode(line, "-C", fields);
    case 'F':
        return take_mode(line, "d", fields);
    case 'o':
        return take_mode(line, "lhcbpsDP?", fields);
    case 'j':
        return skip_day(line);
    case 't':
        return skip_timestamp(line);
    case 'd':
        return skip_date(line);
    case 'x':
        return is_checksum(take_word(line));
    case 'w':
        return !is_empty(take_word(line));
    case 'a':
        return is_all_letters(take_word(line));
    case '/':
        return holds(take_word(line), '/');
    case '$':
        return ends_with(take_word(line), '$');
    default:
        return skip_byte(line, '[');
    }
}

/* Returns the bar or bracket that ends this choice of a group. */
static const char *end_of_choice(const char *pattern)
{
    for (size_t depth = 0;; pattern++) {
        if (*pattern == '(' || *pattern == '[')
            depth++;
        else if ((*pattern == ')' || *pattern == ']') && depth > 0)
            depth--;
        else if (depth == 0 && (*pattern == '|' || *pattern == ')' || *pattern == ']'))
            return pattern;
    }
}

static bool match(const char *pattern, struct text line, struct fields *fields);

/* The pattern stands at the group's opening bracket. */
static bool match_group(const char *pattern, struct text line, struct fields *fields)
{
    do {
        if (match(pattern + 1, line, fields))
            return true;
        pattern = end_of_choice(pattern + 1);
    } while (*pattern == '|');
    return *pattern == ']' && match(pattern + 1, line, fields);
}

static bool match_after_words(const char *pattern, struct text line, struct fields *fields)
{
    while (!match(pattern, line, fields))
        if (is_empty(take_word(&line)) || skip_spaces(&line) == 0)
            return false;
    return true;
}

static bool match(const char *pattern, struct text line, struct fields *fields)
{
    for (bool fits = true; fits; pattern++) {
        switch (*pattern) {
        case '\0':
            return is_empty(line) || is_empty(trim(line));
        case '(':
        case '[':
            return match_group(pattern, line, fields);
        case '|':
            while (*pattern == '|')
                pattern = end_of_choice(pattern + 1);
            break;
        case ')':
        case ']':
            break;
        case ' ':
        case '~':
            fits = skip_spaces(&line) > 0 || *pattern == '~';
            break;
        case '%':
            if (*++pattern == '*')
                return match_after_words(pattern + 1, line, fields);
            fits = take_field(*pattern, &line, fields);
            break;
        default:
            fits = skip_byte(&line, (char)(*pattern == '_' ? ' ' : *pattern));
        }
    }
    return false;
}

bool match_line(const char *pattern, struct text line, struct fields *fields)
{
    struct text none = {line.end, line.end};
    *fields = (struct fields){none, none, none, none, none, none};
    return match(pattern, line, fields);
}
