/* Each of the first lines is split at each delimiter, and scored by the roles that it names. */
#include "header.h"

#include <stdlib.h>

enum { LINES_SEARCHED = 200, HEADERS_LISTED = 30, REQUIRED_SCORE = 100, OPTIONAL_SCORE = 4 };

struct candidate {
    struct layout layout;
    struct bookmark bookmark; /* before its line */
    size_t rival[ROLE_COUNT]; /* a second column with as good a claim */
    size_t score;
    bool complete, is_data;
};

/* The column that a --column value numbers, or NO_COLUMN. */
static size_t numbered_column(const char *wanted)
{
    size_t length = wanted ? strlen(wanted) : 0;
    if (length == 0 || length > 9 || strspn(wanted, "0123456789") != length)
        return NO_COLUMN;
    return strtoul(wanted, NULL, 10) - 1;
}

static size_t rank_for(struct text header, enum role role, const char *wanted)
{
    if (!wanted)
        return read_heading(header, role).rank;
    if (text_length(header) == strlen(wanted) && memcmp(header.start, wanted, strlen(wanted)) == 0)
        return *wanted ? 1 : 0;
    return same_heading(header, text_of(wanted)) ? 2 : 0;
}

static void match_role(struct candidate *candidate, const struct record *record, enum role role,
                       const char *wanted)
{
    size_t *column = &candidate->layout.column[role], best = SIZE_MAX;
    if (numbered_column(wanted) != NO_COLUMN) {
        *column = numbered_column(wanted) < record->cells ? numbered_column(wanted) : NO_COLUMN;
        return;
    }
    for (size_t index = 0; index < record->cells; index++) {
        size_t rank = rank_for(cell_at(record, index), role, wanted);
        if (rank == best && candidate->rival[role] == NO_COLUMN)
            candidate->rival[role] = index;
        if (rank > 0 && rank < best) {
            best = rank;
            *column = index;
            candidate->rival[role] = NO_COLUMN;
        }
    }
}

static bool begins_as_number(struct text cell)
{
    if (!skip_prefix(&cell, "-"))
        skip_prefix(&cell, "+");
    if (!skip_prefix(&cell, "."))
        skip_prefix(&cell, ",");
    return !is_empty(cell) && is_digit(*cell.start);
}

bool looks_like_row(const struct layout *layout, const struct record *record)
{
    size_t numbers = 0, needed = 0;
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        if (is_required(layout->needs[role]) && layout->column[role] != NO_COLUMN) {
            numbers += begins_as_number(trim(cell_at(record, layout->column[role])));
            needed++;
        }
    }
    return numbers > 0 && numbers == needed;
}

static bool is_missing(const struct layout *layout, const struct settings *settings, enum role role)
{
    const char *wanted = settings->column[role];
    if (!layout->needs[role] || layout->column[role] != NO_COLUMN)
        return false;
    if (wanted && *wanted)
        return true;
    for (enum role other = 0; layout->needs[role] == ALTERNATIVE && other < ROLE_COUNT; other++)
        if (layout->needs[other] == ALTERNATIVE && layout->column[other] != NO_COLUMN)
            return false;
    return is_required(layout->needs[role]);
}

static void assess(struct candidate *candidate, const struct record *record,
                   const struct settings *settings)
{
    struct layout *layout = &candidate->layout;
    layout->width = record->cells;
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        layout->column[role] = candidate->rival[role] = NO_COLUMN;
        if (layout->needs[role])
            match_role(candidate, record, role, settings->column[role]);
        if (layout->column[role] != NO_COLUMN)
            candidate->score += is_required(layout->needs[role]) ? REQUIRED_SCORE : OPTIONAL_SCORE;
    }
    bool all_numbered = true;
    candidate->complete = true;
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        candidate->complete = candidate->complete && !is_missing(layout, settings, role);
        if (layout->column[role] != NO_COLUMN && is_required(layout->needs[role]))
            all_numbered = all_numbered && numbered_column(settings->column[role]) != NO_COLUMN;
    }
    candidate->is_data = candidate->complete && all_numbered && looks_like_row(layout, record);

    /* Between equals, a comment loses, and so do gaps, which any sentence has. */
    bool gaps = layout->delimiter == ANY_GAPS || layout->delimiter == WIDE_GAPS;
    if (!record->delimited)
        layout->delimiter = ONE_COLUMN;
    candidate->score += (record->begins_with_hash ? 0U : 2U) + (record->cells > 1 && !gaps);
    if (record->cells == 0 || (record->begins_with_hash && candidate->is_data))
        *candidate = (struct candidate){0};
}

/* Gaps are the last resort for a line, or "file size,name" would be three cells. */
static struct candidate assess_line(struct lines *lines, struct bookmark bookmark, char declared,
                                    const struct reader *reader, struct record *record)
{
    static const char delimiters[] = {'\t', ';', ',', '|', WIDE_GAPS, ANY_GAPS};
    struct candidate best = {0};
    for (size_t i = 0; i < (declared ? 1 : LENGTH(delimiters)); i++) {
        struct candidate candidate = {
            .layout = {.needs = reader->needs,
                       .delimiter = (char)(declared ? declared : delimiters[i])},
            .bookmark = bookmark};
        if (candidate.layout.delimiter == ANY_GAPS && (best.complete || best.layout.width > 1))
            break;
        struct text line;
        lines_return(lines, bookmark);
        lines_next(lines, &line);
        split_record(record, line, candidate.layout.delimiter, lines);
        if (!record->flaw || record->cells >= MOST_COLUMNS / 2)
            assess(&candidate, record, reader->settings);
        if (candidate.score > best.score ||
            (candidate.score == best.score && best.layout.delimiter == ONE_COLUMN))
            best = candidate;
    }
    return best;
}

static char declared_delimiter(struct text line)
{
    skip_prefix(&line, "\"");
    return (char)(skip_prefix(&line, "sep=") && !is_empty(line) ? *line.start : '\0');
}

static struct candidate search(struct lines *lines, const struct reader *reader,
                               struct record *record)
{
    struct candidate best = {0};
    struct bookmark here = lines_bookmark(lines);
    char declared = '\0';
    struct text line;
    for (size_t count = 0; count < LINES_SEARCHED && lines_next(lines, &line); count++) {
        struct bookmark next = lines_bookmark(lines);
        if (count == 0)
            declared = declared_delimiter(line);
        struct candidate candidate = {0};
        if (count > 0 || !declared)
            candidate = assess_line(lines, here, declared, reader, record);
        if (candidate.is_data)
            return best.complete && best.layout.delimiter == candidate.layout.delimiter ? best
                                                                                        : candidate;
        if (best.complete && best.layout.width > 1) {
            lines_return(lines, here);
            lines_next(lines, &line);
            split_record(record, line, best.layout.delimiter, NULL);
            if (looks_like_row(&best.layout, record))
                break;
        }
        if (candidate.score > best.score)
            best = candidate;
        lines_return(lines, here = next);
    }
    return best;
}

static _Noreturn void refuse_missing(const struct layout *layout, const struct record *header,
                                     const struct settings *settings)
{
    struct buffer found = {0};
    buffer_print(&found, "%s", header->cells > 0 ? "" : "none");
    for (size_t index = 0; index < MIN(header->cells, HEADERS_LISTED); index++)
        buffer_print(&found, "%s'%.*s'", index > 0 ? ", " : "", QUOTED(cell_at(header, index)));
    enum role role = 0;
    while (role + 1 < ROLE_COUNT && !is_missing(layout, settings, role))
        role++;
    const char *wanted = settings->column[role];
    if (wanted && *wanted)
        refuse(header->place, "no column '%.60s' for --column %s; the headers are %.900s", wanted,
               roles[role].name, found.data);
    struct buffer names = {0};
    buffer_print(&names, "%s", roles[role].name);
    for (enum role other = role + 1; layout->needs[role] == ALTERNATIVE && other < ROLE_COUNT;
         other++)
        if (layout->needs[other] == ALTERNATIVE)
            buffer_print(&names, " or %s", roles[other].name);
    refuse(header->place,
           "no %s column%s; the headers are %.900s; name one with --column %s=HEADER, or give its "
           "number",
           names.data,
           role == ROLE_SPEED && is_set(settings, OPTION_LENGTH) ? ", which --length needs" : "",
           found.data, roles[role].name);
}

static void read_headings(struct candidate *best, const struct record *header,
                          const struct settings *settings)
{
    struct layout *layout = &best->layout;
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        size_t column = layout->column[role], rival = best->rival[role];
        if (column == NO_COLUMN)
            continue;
        struct text title = best->is_data ? text_of("") : cell_at(header, column);
        if (rival != NO_COLUMN)
            refuse(header->place,
                   "columns %zu ('%.*s') and %zu ('%.*s') could both be the %s; choose one with "
                   "--column %s=%zu",
                   column + 1, QUOTED(title), rival + 1, QUOTED(cell_at(header, rival)),
                   roles[role].name, roles[role].name, column + 1);
        if (best->is_data)
            layout->title[role] = format_text("column %zu", column + 1);
        else if (!same_heading(title, text_of(roles[role].name)))
            layout->title[role] = format_text("'%.*s'", QUOTED(title));
        layout->heading[role] = read_heading(title, role);
        struct text unknown = layout->heading[role].unknown_unit;
        if (!is_empty(unknown) && !settings->column[role])
            refuse(header->place,
                   "header '%.*s' has an unknown unit; mend it, or read the numbers as they stand "
                   "with --column %s=%zu",
                   QUOTED(title), roles[role].name, column + 1);
        if (!is_empty(unknown))
            notice(header->place, "'%.*s' is not a known unit, so the %s is read as it stands",
                   QUOTED(unknown), roles[role].name);
    }
}

/* A title is skipped without a word, but a row above the header must not be. */
static void notice_rows_above(const struct candidate *best, struct lines *lines,
                              struct record *record)
{
    struct text line;
    while (lines->place.line < best->bookmark.line && lines_next(lines, &line)) {
        split_record(record, line, best->layout.delimiter, NULL);
        if (!record->begins_with_hash && looks_like_row(&best->layout, record))
            notice(lines->place,
                   "this looks like a row, but is left out, as it is above the header");
    }
}

bool find_layout(struct layout *layout, struct reader *reader, bool insists)
{
    struct lines *lines = reader->lines;
    const struct settings *settings = reader->settings;
    struct bookmark start = lines_bookmark(lines);
    struct record header = {0};
    struct candidate best = search(lines, reader, &header);
    lines_return(lines, start);
    if (!best.complete && !insists)
        return false;
    if (best.score == 0)
        refuse((struct place){lines->place.file, 1}, "no header was found; the file needs one");
    if (best.complete)
        notice_rows_above(&best, lines, &header);

    struct text line;
    lines_next(lines, &line);
    if (!best.complete) {
        lines_return(lines, best.bookmark);
        lines_next(lines, &line);
    }
    reader->header_place = header.place = lines->place;
    split_record(&header, line, best.layout.delimiter, lines);
    if (header.flaw)
        refuse(header.place, "%s", header.flaw);
    if (!best.complete)
        refuse_missing(&best.layout, &header, settings);
    read_headings(&best, &header, settings);
    if (best.is_data)
        lines_return(lines, best.bookmark);
    *layout = best.layout;
    return true;
}
