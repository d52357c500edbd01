#include "survey.h"

#include "disk.h"
#include "names.h"

enum { LINES_SAMPLED = 100 };

static bool fits(const char *pattern, struct text text)
{
    return match_line(pattern, text, &(struct fields){0});
}

/* Rows of bare numbers are a table without its header, whatever they look like. */
static bool is_more_than_numbers(struct text path)
{
    while (skip_one_of(&path, "0123456789.,% \t"))
        continue;
    return !is_empty(path);
}

struct fit {
    size_t entries, known, foreign;
};

static struct fit try_tool(struct lines *lines, const struct tool *tool)
{
    struct bookmark start = lines_bookmark(lines);
    struct fit fit = {0};
    size_t sampled = 0;
    for (struct text line; sampled < LINES_SAMPLED && lines_next(lines, &line);) {
        struct fields fields;
        enum meaning meaning = read_line(tool, line, &fields);
        if (meaning == FOREIGN && fit.known == 0 && !(tool->traits & MODE_FIRST))
            break;
        if (meaning == BLANK || (meaning == ASIDE && (tool->traits & CHATTY)))
            continue;
        sampled++;
        fit.foreign += meaning == FOREIGN;
        fit.known += meaning != FOREIGN;
        if (meaning == A_FILE && (tool->traits & SIZE_FIRST))
            fit.entries += is_more_than_numbers(fields.path);
        else
            fit.entries += meaning == A_FILE || meaning == A_FOLDER || meaning == A_SPECIAL;
    }
    lines_return(lines, start);
    return fit;
}

const struct tool *choose_tool(struct lines *lines, unsigned words, bool *sure)
{
    const struct tool *chosen = NULL;
    struct fit best = {0};
    for (const struct tool *tool = tools; tool->shapes; tool++) {
        struct fit fit = tool->words & words ? try_tool(lines, tool) : (struct fit){0};
        /* Nearly any line of the others is also a size and a path, so that must fit far better. */
        bool defers = (tool->traits & LOOSE) && chosen && !(chosen->traits & SIZE_FIRST);
        if (fit.entries > 0 && fit.known > (defers ? 2 * best.known : best.known)) {
            chosen = tool;
            best = fit;
        }
    }
    *sure = chosen && best.foreign == 0;
    return chosen;
}

static bool opens_as_entry(struct text line)
{
    return fits("~[%n [%n ]](%f|%F|%o|%t) %r", line);
}

bool opens_like_listing(struct lines *lines)
{
    struct bookmark start = lines_bookmark(lines);
    struct text line = text_of("");
    while ((is_empty(line) || fits("total %n", line)) && lines_next(lines, &line))
        continue;
    bool found = opens_as_entry(line);
    lines_return(lines, start);
    return found;
}

/* What the paths of files show, as counts. */
struct signs {
    size_t files, indented, programs, starred, with_column, rclone_aligned, otherwise_aligned;
    bool shows_thousands, shows_powers_of_two, names_a_file;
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

static void note_file(struct signs *signs, const struct fields *fields)
{
    signs->files++;
    signs->indented += begins_with(fields->path, ' ');
    signs->programs += is_program(fields->mode);
    signs->starred += is_program(fields->mode) && ends_with(fields->path, '*');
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
    while (!is_empty(heading) && heading.end[-1] != '/')
        heading.end--;
    return format_text("%.*s", (int)text_length(heading), heading.start);
}

struct style survey_style(struct lines *lines, const struct tool *tool)
{
    struct bookmark start = lines_bookmark(lines);
    struct signs signs = {0};
    struct style style = {0};
    bool opens_folder = false, has_heading = false, in_title = tool->traits & MODE_FIRST;
    for (struct text line; lines_next(lines, &line);) {
        struct fields fields;
        enum meaning meaning = read_line(tool, line, &fields);
        if (meaning == A_FILE && (tool->traits & SIZE_FIRST))
            note_columns(&signs, line, &fields);
        if (meaning == A_FILE)
            note_file(&signs, &fields);
        if (meaning == A_FILE || meaning == A_FOLDER)
            note_unit(&signs, &fields, meaning);
        if ((meaning == A_FILE || meaning == A_FOLDER) && (tool->traits & VARIED_QUOTING))
            note_quoting(&signs.quoting, undecorated(trim(fields.path), fields.mode, true));
        if (meaning == A_FILE && signs.files == 1)
            style.first_file = lines->place.line;
        in_title = in_title && (meaning == BLANK || meaning == ASIDE ||
                                (meaning == FOREIGN && !opens_as_entry(line)));
        if (in_title)
            style.title_lines = lines->place.line;
        if (meaning == HEADING && opens_folder && !has_heading)
            style.root = folder_above(fields.path);
        opens_folder = opens_folder || meaning == OPENING;
        has_heading = has_heading || meaning == HEADING;
    }
    lines_return(lines, start);

    style.quoting = shown_quoting(&signs.quoting, tool->quoting);
    style.has_margin = style.quoting == SHELL_QUOTES || 2 * signs.indented > signs.files;
    style.marks_programs = signs.starred > 0 && signs.starred == signs.programs;
    style.in_thousands = tool->traits & THOUSANDS
                             ? !signs.shows_powers_of_two
                             : signs.shows_thousands && !(tool->traits & REMOTE);
    style.is_wc = signs.otherwise_aligned > 0;
    style.is_rclone = signs.rclone_aligned > 0 && !style.is_wc;
    style.more_columns = signs.files > 0 && signs.with_column == signs.files &&
                         !signs.names_a_file && !style.is_rclone;
    return style;
}
