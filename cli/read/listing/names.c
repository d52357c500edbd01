#include "names.h"

/* Removes a code for the terminal, such as ESC [ 01;34 m. */
static bool skip_colour(struct text *text)
{
    struct text rest = *text;
    if (!skip_byte(&rest, '\033') || !skip_byte(&rest, '['))
        return false;
    while (skip_one_of(&rest, "0123456789;"))
        continue;
    bool found = skip_one_of(&rest, "mK");
    *text = found ? rest : *text;
    return found;
}

struct text without_blanks(struct text printed, bool has_escapes)
{
    struct text name = trim(printed);
    if (is_empty(name))
        return printed;
    bool escaped = has_escapes && ends_with(name, '\\') && name.end < printed.end;
    return (struct text){printed.start, name.end + (escaped && *name.end == ' ')};
}

struct text undecorated(struct text printed, struct text mode, bool marks_programs)
{
    bool marked = begins_with(mode, 'd')
                      ? ends_with(printed, '/')
                      : ends_with(printed, '*') && marks_programs && is_program(mode);
    printed.end -= marked && text_length(printed) > 1;
    struct text name = printed;
    while (skip_colour(&name))
        continue;
    const char *reset =
        name.start > printed.start ? memchr(name.start, '\033', text_length(name)) : NULL;
    name.end = reset ? reset : name.end;
    return is_empty(name) ? printed : name;
}

/* Three octal digits, as a byte; or 0. */
static char take_octal(struct text *text)
{
    struct text rest = *text;
    unsigned byte = 0;
    for (size_t i = 0; i < 3; i++) {
        if (!skip_one_of(&rest, i == 0 ? "0123" : "01234567"))
            return 0;
        byte = byte * 8 + (unsigned)(rest.start[-1] - '0');
    }
    *text = rest;
    return (char)byte;
}

/* The byte that an escape of C stands for, after its backslash; or 0. */
static char take_escape(struct text *text)
{
    static const char letters[] = "abfnrtv\\\"' :?", bytes[] = "\a\b\f\n\r\t\v\\\"' :?";
    for (size_t i = 0; letters[i]; i++)
        if (skip_byte(text, letters[i]))
            return bytes[i];
    return take_octal(text);
}

/* These copy text to the name, if there is one, and return false if it is not well quoted. This one
 * goes as far as a closing quote, or to the end if that is 0. */
static bool copy_until(struct buffer *name, struct text *text, char closing, bool has_escapes)
{
    while (!is_empty(*text) && *text->start != closing) {
        char byte = *text->start++;
        if (has_escapes && byte == '\\' && (byte = take_escape(text)) == 0)
            return false;
        if (name)
            buffer_add(name, &byte, 1);
    }
    return !closing || skip_byte(text, closing);
}

/* Parts such as 'a b', "it's", $'\n' and \' follow each other. */
static bool copy_shell_word(struct buffer *name, struct text text)
{
    for (bool fits = true; fits;) {
        if (skip_prefix(&text, "$'") || skip_byte(&text, '"'))
            fits = copy_until(name, &text, text.start[-1], true);
        else if (skip_byte(&text, '\''))
            fits = copy_until(name, &text, '\'', false);
        else if (skip_prefix(&text, "\\'"))
            fits = copy_until(name, &(struct text){text.start - 1, text.start}, 0, false);
        else
            return is_empty(text);
    }
    return false;
}

static void copy_from_rsync(struct buffer *name, struct text text)
{
    while (!is_empty(text)) {
        struct text escape = text;
        char byte = (char)(skip_prefix(&escape, "\\#") ? take_octal(&escape) : 0);
        buffer_add(name, byte ? &byte : text.start, 1);
        text.start = byte ? escape.start : text.start + 1;
    }
}

bool is_quoted(struct text printed)
{
    bool opens = begins_with(printed, '\'') || begins_with(printed, '"');
    return opens && text_length(printed) > 2 && copy_shell_word(NULL, printed);
}

bool has_quoted_break(struct text printed)
{
    return is_quoted(printed) && memmem(printed.start, text_length(printed), "$'\\n", 4);
}

static bool is_escaped(struct text printed)
{
    return holds(printed, '\\') && copy_until(NULL, &printed, 0, true);
}

void add_unquoted(struct buffer *name, struct text printed, enum quoting quoting)
{
    if (quoting == SHELL_QUOTES && is_quoted(printed))
        copy_shell_word(name, printed);
    else if (quoting == BACKSLASHES && is_escaped(printed))
        copy_until(name, &printed, 0, true);
    else if (quoting == RSYNC_ESCAPES && holds(printed, '\\'))
        copy_from_rsync(name, printed);
    else
        buffer_add(name, printed.start, text_length(printed));
}

static bool has_bare_space(struct text printed)
{
    for (const char *next = printed.start; next < printed.end; next++)
        if (*next == ' ' && next > printed.start && next[-1] != '\\')
            return true;
    return false;
}

/* A lone \b or \n may well be part of a name, but not a backslash before a space or a code. */
static bool has_telling_escape(struct text printed)
{
    for (const char *next = printed.start; next + 1 < printed.end; next++)
        if (*next == '\\' && (*++next == ' ' || is_digit(*next)))
            return true;
    return false;
}

void note_quoting(struct quoting_signs *signs, struct text printed)
{
    skip_spaces(&printed);
    if (is_quoted(printed))
        signs->quoted++;
    else if (has_bare_space(printed) || (holds(printed, '\\') && !is_escaped(printed)))
        signs->literal++;
    else if (has_telling_escape(printed))
        signs->escaped++;
}

/* A tool that quotes one name quotes all that need it, so one that is bare rules quoting out. */
enum quoting shown_quoting(const struct quoting_signs *signs, enum quoting usual)
{
    if (signs->literal > 0)
        return LITERAL;
    return signs->escaped > 0 ? BACKSLASHES : signs->quoted > 0 ? SHELL_QUOTES : usual;
}
