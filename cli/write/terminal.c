#include "terminal.h"

#include <locale.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>

enum { USUAL_WIDTH = 80, LEAST_WIDTH = 20, MOST_WIDTH = 500 };

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* The name decides, as a locale is often named but not installed. */
static bool locale_is_utf8(void)
{
    const char *name = setting("LC_ALL");
    name = name ? name : setting("LC_CTYPE");
    name = name ? name : setting("LANG");
    return name && (strcasestr(name, "utf-8") || strcasestr(name, "utf8"));
}

struct terminal terminal_for(const struct output *output)
{
    bool on_screen = isatty(output->descriptor);
    struct winsize size = {0};
    size_t width = setting("COLUMNS") ? strtoul(setting("COLUMNS"), NULL, 10) : 0;
    if (width == 0 && on_screen && ioctl(output->descriptor, TIOCGWINSZ, &size) == 0)
        width = size.ws_col;
    const char *kind = setting("TERM");
    return (struct terminal){
        .stream = output->stream,
        .width = width == 0 ? USUAL_WIDTH : MIN(MAX(width, LEAST_WIDTH), MOST_WIDTH),
        .unicode = locale_is_utf8(),
        .colour = on_screen && !setting("NO_COLOR") && !(kind && strcmp(kind, "dumb") == 0),
    };
}

/* The cells that a character takes. */
static size_t character_width(uint32_t character)
{
    static bool has_locale;
    if (character < 0x80)
        return 1;
    if (!has_locale && !setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "");
    has_locale = true;
    int width = wcwidth((wchar_t)character);
    return width < 0 ? 1 : (size_t)width;
}

size_t display_width(const char *text)
{
    size_t width = 0;
    for (const char *end = text + strlen(text); text < end;)
        width += character_width(next_character(&text, end));
    return width;
}

char *displayable(struct text text, size_t most, bool unicode)
{
    struct buffer whole = {0}, cut = {0};
    buffer_add(&whole, "", 0);
    while (!is_empty(text)) {
        char bytes[GLYPH_SIZE];
        uint32_t character = next_character(&text.start, text.end);
        bool shown = unicode || character < 0x80 || is_control(character);
        buffer_add(&whole, bytes, write_visible(bytes, shown ? character : '?'));
    }
    size_t width = display_width(whole.data);
    if (width <= most)
        return whole.data;

    const char *dots = unicode ? "\u2026" : "..";
    size_t kept = most - display_width(dots), tail = kept / 2, head = kept - tail, column = 0;
    bool dotted = false;
    for (const char *next = whole.data, *end = next + whole.length; next < end;) {
        const char *start = next;
        size_t own = character_width(next_character(&next, end));
        bool in_head = !dotted && column + own <= head;
        if (in_head || (column >= width - tail && (own > 0 || column > width - tail)))
            buffer_add(&cut, start, (size_t)(next - start));
        else if (!dotted)
            buffer_add(&cut, dots, strlen(dots));
        dotted = !in_head;
        column += own;
    }
    release(whole.data);
    return cut.data;
}

/* A number stays with a short unit after it, and "3m" with "47s". */
static bool stays_with_next(const char *word, size_t length)
{
    if (length == 0 || !word[length] || strcspn(word + length + 1, " ") > 5)
        return false;
    return is_digit(word[length - 1]) ||
           (is_digit(*word) && strchr("dhm", word[length - 1]) && is_digit(word[length + 1]));
}

void write_wrapped(const struct terminal *terminal, const char *text, size_t column)
{
    for (size_t indent = column; *text;) {
        size_t length = strcspn(text, " ");
        if (stays_with_next(text, length))
            length += 1 + strcspn(text + length + 1, " ");
        if (column > indent && column + 1 + length > terminal->width) {
            fprintf(terminal->stream, "\n%*s", (int)indent, "");
            column = indent;
        }
        fprintf(terminal->stream, "%s%.*s", column > indent ? " " : "", (int)length, text);
        column += length + (column > indent);
        text += length + strspn(text + length, " ");
    }
    fputc('\n', terminal->stream);
}

void write_sentences(const struct terminal *terminal, const char *text)
{
    write_wrapped(terminal, displayable(text_of(text), SIZE_MAX, terminal->unicode), 0);
}
