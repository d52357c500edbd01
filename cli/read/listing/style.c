/* One line cannot show whether a space or a quote belongs to a name, or what K means. But a tool
 * writes all its lines one way, so the first two megabytes are counted for signs. */
#include "style.h"

#include "detect.h"
#include "disk.h"
#include "names.h"

/* What the paths of files show, as counts. */
struct signs {
    size_t files, indented, programs, starred, with_column, rclone_aligned, otherwise_aligned;
    bool shows_thousands, shows_powers_of_two, names_a_file;
    bool past_title, has_opened, has_heading;
    struct quoting_signs quoting;
};

/* "01 Intro.mp3" is a name, as no tool pads a number so. */
static bool holds_column(struct text path, bool after_tab)
{
    if (after_tab)
        return holds(path, '\t');
    return (fits("%n %r", path) && !(*path.start == '0' && is_digit(path.start[1]))) ||
           fits("(%f|%F|%o|%t) %r", path) || (holds(path, ':') && fits("%d %r", path));
}

static void note_columns(struct signs *signs, struct text line, const struct fields *fields)
{
    struct text path = trim(fields->path);
    if (signs->with_column == signs->files && !is_empty(path)) {
        signs->with_column += holds_column(path, fields->path.start[-1] == '\t');
        signs->names_a_file = signs->names_a_file || (signs->files == 0 && exists_here("", path));
    }
    if (begins_with(line, ' ') && fields->path.start[-1] == ' ') {
        bool as_rclone = fits("%9_%r", line);
        signs->rclone_aligned += as_rclone;
        signs->otherwise_aligned += !as_rclone;
    }
}

/* With --si, ls and du write a small k. With -hh, rsync shows a folder's 4,096 bytes as 4.00K. */
static void note_unit(struct signs *signs, const struct fields *fields, enum meaning meaning)
{
    if (text_length(fields->unit) != 1)
        return;
    signs->shows_thousands = signs->shows_thousands || *fields->unit.start == 'k';
    if (meaning == A_FOLDER && find_word(fields->number, "4.00|4,00"))
        signs->shows_powers_of_two = true;
}

/* BSD's ls -lR gives its first folder no heading, but the next heading lies directly under it. */
static const char *folder_above(struct text heading)
{
    const char *slash = last_of(heading, '/');
    heading.end = slash ? slash + 1 : heading.start;
    return format_text("%.*s", (int)text_length(heading), heading.start);
}

static void note_layout(struct signs *signs, struct style *style, enum meaning meaning,
                        struct text line, const struct fields *fields)
{
    bool is_title =
        meaning == NO_MATCH ? !opens_as_entry(line) : meaning == BLANK || meaning == IGNORED;
    signs->past_title = signs->past_title || !is_title;
    if (meaning == HEADING && signs->has_opened && !signs->has_heading)
        style->root = folder_above(fields->path);
    signs->has_opened = signs->has_opened || meaning == BLOCK_COUNT;
    signs->has_heading = signs->has_heading || meaning == HEADING;
    signs->quoting.quoted += meaning == HEADING && is_quoted(fields->path);
}

static void note_entry(struct signs *signs, const struct tool *tool, enum meaning meaning,
                       struct text line, const struct fields *fields)
{
    if (meaning == A_FILE && (tool->traits & SIZE_FIRST))
        note_columns(signs, line, fields);
    if (meaning == A_FILE) {
        signs->files++;
        signs->indented += begins_with(fields->path, ' ');
        signs->programs += is_program(fields->mode);
        signs->starred += is_program(fields->mode) && ends_with(fields->path, '*');
    }
    note_unit(signs, fields, meaning);
    if (tool->traits & VARIED_QUOTING)
        note_quoting(&signs->quoting,
                     undecorated(without_blanks(fields->path, true), fields->mode, true));
}

static void conclude(struct style *style, const struct signs *signs, const struct tool *tool)
{
    style->quoting = shown_quoting(&signs->quoting, tool->quoting);
    style->has_margin = style->quoting == SHELL_QUOTES || 2 * signs->indented > signs->files;
    style->marks_programs = signs->starred > 0 && signs->starred == signs->programs;
    style->in_thousands = tool->traits & THOUSANDS
                              ? !signs->shows_powers_of_two
                              : signs->shows_thousands && !(tool->traits & REMOTE);
    style->is_wc = signs->otherwise_aligned > 0;
    style->is_rclone = signs->rclone_aligned > 0 && !style->is_wc;
    style->more_columns = signs->files > 0 && signs->with_column == signs->files &&
                          !signs->names_a_file && !style->is_rclone;
}

struct style detect_style(struct lines *lines, const struct tool *tool)
{
    struct bookmark start = lines_bookmark(lines);
    struct signs signs = {.past_title = !(tool->traits & MODE_FIRST)};
    struct style style = {.root = ""};
    for (struct text line; lines_next(lines, &line);) {
        struct fields fields;
        enum meaning meaning = read_line(tool, line, &fields);
        if (meaning == A_FILE && signs.files == 0)
            style.first_file = lines->place.line;
        if (meaning == A_FILE || meaning == A_FOLDER)
            note_entry(&signs, tool, meaning, line, &fields);
        note_layout(&signs, &style, meaning, line, &fields);
        if (!signs.past_title)
            style.title_lines = lines->place.line;
    }
    lines_return(lines, start);
    conclude(&style, &signs, tool);
    return style;
}
