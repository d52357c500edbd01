#include "record.h"

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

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
static bool take_quoted(struct record *record, struct text *line, char delimiter,
                        struct lines *lines)
{
    struct text rest = {line->start + 1, line->end};
    size_t cell_start = record->text.length;
    bool same_line = true;
    for (;;) {
        const char *quote = memchr(rest.start, '"', text_length(rest));
        buffer_add(&record->text, rest.start, (size_t)((quote ? quote : rest.end) - rest.start));
        rest.start = quote ? quote + 1 : rest.end;
        if (quote && !skip_prefix(&rest, "\""))
            break;
        buffer_add(&record->text, quote ? "\"" : "\n", 1);
        same_line = same_line && quote;
        if (!quote && (!lines || record->text.length > LONGEST_LINE || !lines_next(lines, &rest))) {
            record->flaw = "a quoted cell never ends; close it, or double a quote that is text";
            break;
        }
    }
    const char *stop = find_delimiter(rest, delimiter);
    if (!is_empty(trim((struct text){rest.start, stop}))) {
        if (same_line) {
            record->text.length = cell_start;
            return false;
        }
        record->flaw = "a quoted cell runs on past its closing quote; double a quote that is text";
    }
    *line = (struct text){stop, rest.end};
    return true;
}

void split_record(struct record *record, struct text line, char delimiter, struct lines *lines)
{
    bool gaps = delimiter == ANY_GAPS || delimiter == WIDE_GAPS;
    record->text.length = record->ends.length = record->cells = 0;
    record->delimited = false;
    record->flaw = NULL;
    for (size_t index = 0;; index++, line.start++, record->delimited = true) {
        while (!is_empty(line) && is_blank(*line.start) && (gaps || *line.start != delimiter))
            line.start++;
        if (index == 0)
            record->begins_with_hash = !is_empty(line) && *line.start == '#';
        size_t cell_start = record->text.length;
        if (is_empty(line) || *line.start != '"' || !take_quoted(record, &line, delimiter, lines)) {
            const char *stop = find_delimiter(line, delimiter);
            struct text cell = trim((struct text){line.start, stop});
            buffer_add(&record->text, cell.start, text_length(cell));
            line.start = stop;
        }
        if (index == MOST_COLUMNS) {
            record->flaw = "the row has more than the limit of 16384 columns";
            return;
        }
        *(size_t *)buffer_extend(&record->ends, sizeof(size_t)) = record->text.length;
        if (record->text.length > cell_start)
            record->cells = index + 1;
        if (is_empty(line))
            return;
    }
}
