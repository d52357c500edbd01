#include "record.h"

static const char *find_delimiter(struct text line, char delimiter)
{
    const char *at = line.start;
    if (delimiter == ANY_GAPS) {
        while (at < line.end && !is_blank(*at))
            at++;
    } else if (delimiter == WIDE_GAPS) {
        while (at < line.end && *at != '\t' &&
               !(*at == ' ' && at + 1 < line.end && is_blank(at[1])))
            at++;
    } else {
        while (at < line.end && *at != delimiter)
            at++;
    }
    return at;
}

/* Takes a quoted cell, from its opening quote, and leaves the line at the next delimiter. Returns
 * false if the quotes turn out to be plain text, as in a listing of "a" b.txt. */
static bool take_quoted(struct record *record, struct text *line, char delimiter, enum reach reach,
                        struct lines *lines)
{
    struct text rest = {line->start + 1,
                        reach == REACH_CELL ? find_delimiter(*line, delimiter) : line->end};
    bool same_line = true, is_closed = false;
    for (;;) {
        const char *quote = memchr(rest.start, '"', text_length(rest));
        buffer_add(&record->text, rest.start, (size_t)((quote ? quote : rest.end) - rest.start));
        rest.start = quote ? quote + 1 : rest.end;
        if ((is_closed = quote && !skip_prefix(&rest, "\"")))
            break;
        buffer_add(&record->text, quote ? "\"" : "\n", 1);
        if (!quote && (reach != REACH_FILE || record->text.length > LONGEST_LINE ||
                       !lines_next(lines, &rest)))
            break;
        same_line = same_line && quote;
    }
    const char *stop = find_delimiter(rest, delimiter);
    bool runs_on = !is_empty(trim((struct text){rest.start, stop}));
    if (is_closed ? runs_on && same_line : reach == REACH_CELL)
        return false;
    if (!is_closed)
        record->flaw = "a quoted cell never ends; close it, or double a quote that is text";
    else if (runs_on)
        record->flaw = "a quoted cell runs on past its closing quote; double a quote that is text";
    *line = (struct text){stop, same_line ? line->end : rest.end};
    return true;
}

static bool has_room(struct record *record)
{
    if (cell_count(record) < MOST_COLUMNS)
        return true;
    record->flaw = "the row has more than the limit of 16384 columns";
    return false;
}

void split_record(struct record *record, struct text line, char delimiter, enum reach reach,
                  struct lines *lines)
{
    bool gaps = is_gap(delimiter);
    clear_record(record);
    for (; has_room(record); line.start++) {
        while (!is_empty(line) && is_blank(*line.start) && (gaps || *line.start != delimiter))
            line.start++;
        if (cell_count(record) == 0)
            record->begins_with_hash = begins_with(line, '#');
        size_t start = record->text.length;
        if (begins_with(line, '"') && take_quoted(record, &line, delimiter, reach, lines)) {
            mark_cell(record, start, record->text.length);
        } else {
            const char *stop = find_delimiter(line, delimiter);
            record->text.length = start;
            add_cell(record, trim((struct text){line.start, stop}));
            line.start = stop;
        }
        if (is_empty(line))
            return;
    }
}

void split_unquoted(struct record *record, struct text line, char delimiter)
{
    clear_record(record);
    buffer_add(&record->text, line.start, text_length(line));
    for (const char *at = line.start; has_room(record); at++) {
        while (at < line.end && is_blank(*at) && *at != delimiter)
            at++;
        if (cell_count(record) == 0)
            record->begins_with_hash = at < line.end && *at == '#';
        const char *stop = memchr(at, delimiter, (size_t)(line.end - at));
        struct text cell = trim((struct text){at, stop ? stop : line.end});
        mark_cell(record, (size_t)(cell.start - line.start), (size_t)(cell.end - line.start));
        if (!(at = stop))
            return;
    }
}

/* A position in a line and in the rule above it. */
struct ruler {
    struct text line, rule;
    size_t runs; /* of dashes, that have begun */
    bool on_dash;
};

static void advance(struct ruler *ruler)
{
    next_character(&ruler->line.start, ruler->line.end);
    bool on_dash = !is_empty(ruler->rule) && *ruler->rule.start++ != ' ';
    ruler->runs += on_dash && !ruler->on_dash;
    ruler->on_dash = on_dash;
}

/* Passes a word, and returns the run that it touches, from 1; 0 for none; or SIZE_MAX for two. */
static size_t pass_word(struct ruler *ruler)
{
    size_t run = 0;
    while (!is_empty(ruler->line) && *ruler->line.start != ' ') {
        advance(ruler);
        if (ruler->on_dash)
            run = run == 0 || run == ruler->runs ? ruler->runs : SIZE_MAX;
    }
    return run;
}

/* Some tools underline only the header's letters. A word under no dash then goes with the word one
 * space before it, or else with the next column, whose cells are set to the right. */
void split_by_rule(struct record *record, struct text line, struct text rule)
{
    struct ruler ruler = {.line = line, .rule = rule};
    struct text cell = {line.start, line.start};
    clear_record(record);
    while (!is_empty(ruler.line) && has_room(record)) {
        if (*ruler.line.start == ' ') {
            advance(&ruler);
            continue;
        }
        const char *start = ruler.line.start;
        size_t run = pass_word(&ruler);
        if (run == SIZE_MAX) {
            record->flaw =
                "the row does not keep to the columns that the dashes mark; save the table as CSV";
            return;
        }
        bool goes_on = !is_empty(cell) && (start == cell.end + 1 || is_empty(trim(ruler.rule)));
        run = run || goes_on ? run : ruler.runs + 1;
        for (; cell_count(record) + 1 < run; cell.start = cell.end)
            add_cell(record, cell);
        cell = (struct text){is_empty(cell) ? start : cell.start, ruler.line.start};
    }
    add_cell(record, cell);
}

/* Box-drawing characters count as dashes. */
bool is_rule(struct text line)
{
    size_t dashes = 0;
    while (!is_empty(line)) {
        char c = *line.start;
        bool is_box = (signed char)c < 0 &&
                      next_character((const char *[]){line.start}, line.end) >> 7 == 0x2500 >> 7;
        if (c != '-' && c != '=' && c != '+' && c != '|' && c != ':' && !is_blank(c) && !is_box)
            return false;
        dashes += c == '-' || c == '=' || is_box;
        next_character(&line.start, line.end);
    }
    return dashes >= 3;
}
