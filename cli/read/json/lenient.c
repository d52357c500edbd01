#include "lenient.h"

#include "read/text/cursor.h"

enum { ESCAPE_LENGTH = 6, LONGEST_TOKEN = 2 * ESCAPE_LENGTH };

/* Removes an escape from \uD800 to \uDFFF whose second digit is one of these. */
static bool skip_surrogate(struct text *text, const char *digits)
{
    struct text rest = *text;
    bool found = text_length(rest) >= ESCAPE_LENGTH && skip_prefix(&rest, "\\ud") &&
                 skip_one_of(&rest, digits);
    text->start += found ? ESCAPE_LENGTH : 0;
    return found;
}

/* Removes an escape, and returns what must replace it, or NULL. */
static const char *take_escape(struct text *text)
{
    static const char high[] = "89abAB", low[] = "cdefCDEF";
    if (skip_surrogate(text, high))
        return skip_surrogate(text, low) ? NULL : "\\u0000";
    if (skip_surrogate(text, low))
        return "\\u0000";
    text->start += MIN(text_length(*text), 2);
    return NULL;
}

static const char *take_token(struct lenient *state, struct text *text)
{
    char c = *text->start;
    if (state->in_string && c == '\\')
        return take_escape(text);
    if (!state->in_string && c == 'N' && skip_prefix(text, "NaN"))
        return "\"NaN\"";
    if (!state->in_string && (c == 'I' || c == '-') &&
        skip_prefix(text, c == 'I' ? "Infinity" : "-Infinity"))
        return c == 'I' ? "\"Infinity\"" : "\"-Infinity\"";
    state->in_string ^= c == '"';
    text->start++;
    return NULL;
}

struct text rewrite_leniently(struct lenient *state, struct text bytes, bool ends_line)
{
    struct buffer *held = &state->held, *rewritten = &state->rewritten;
    if (ends_line && held->length == 0 && !holds(bytes, '\\') && !holds(bytes, 'N') &&
        !holds(bytes, 'I'))
        return bytes;
    buffer_add(held, bytes.start, text_length(bytes));
    struct text rest = text_in(held);
    const char *uncopied = rest.start;
    rewritten->length = 0;
    while (text_length(rest) > (ends_line ? 0 : LONGEST_TOKEN)) {
        const char *token = rest.start, *replacement = take_token(state, &rest);
        if (replacement) {
            buffer_add(rewritten, uncopied, (size_t)(token - uncopied));
            buffer_add(rewritten, replacement, strlen(replacement));
            uncopied = rest.start;
        }
    }
    buffer_add(rewritten, uncopied, (size_t)(rest.start - uncopied));
    held->length = text_length(rest);
    memmove(held->data, rest.start, held->length);
    state->in_string &= !ends_line;
    return text_in(rewritten);
}
