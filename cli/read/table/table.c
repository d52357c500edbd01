/* The rows of a table: what to skip, and how to read each cell. */
#include "table.h"

#include "header.h"

struct table {
    struct layout layout;
    struct reading *reading;       /* the reader's */
    enum role numbers[ROLE_COUNT]; /* the roles present, but for the name */
    size_t number_count;
    struct record current, following;
    bool has_following, told_of_hash;
};

/* A line such as |---|---| under a header. */
static bool is_rule(struct text line)
{
    size_t dashes = 0;
    for (const char *next = line.start; next < line.end; next++) {
        if (*next != '-' && *next != '=' && !strchr("+|: \t", *next))
            return false;
        dashes += *next == '-' || *next == '=';
    }
    return dashes >= 3;
}

/* In aligned columns the widest cell may leave a single space, and a name may hold one. */
static void split_row(const struct table *table, struct record *record, struct text line,
                      struct lines *lines)
{
    char delimiter = table->layout.delimiter;
    bool gaps = delimiter == ANY_GAPS || delimiter == WIDE_GAPS;
    split_record(record, line, (char)(gaps ? WIDE_GAPS : delimiter), gaps ? NULL : lines);
    if (gaps && record->cells != table->layout.width)
        split_record(record, line, ANY_GAPS, NULL);
    if (gaps && record->cells < table->layout.width && !record->flaw)
        record->flaw = "the row has fewer cells than the header, and aligned columns cannot show "
                       "which is empty; fill it, or save the table as CSV";
}

/* "# ..." is a comment, but "#7,100" is a row whose name begins with a hash. */
static bool is_comment(struct table *table, struct record *record, struct text line,
                       const struct lines *lines)
{
    struct text rest = trim(line);
    if (is_empty(rest) || *rest.start != '#')
        return false;
    split_row(table, record, line, NULL);
    if (record->flaw || record->cells > table->layout.width ||
        !looks_like_row(&table->layout, record))
        return true;
    bool comment = skip_prefix(&rest, "# ");
    if (!lines->peeking && !table->told_of_hash)
        notice(lines->place, "%s",
               comment ? "this is left out as a comment; if it is a row, put its name in quotes"
                       : "this is read as a row; if it is a comment, put a space after the #");
    table->told_of_hash = table->told_of_hash || !lines->peeking;
    return comment;
}

static bool next_record(struct table *table, struct lines *lines, struct record *record)
{
    for (struct text line; lines_next(lines, &line);) {
        if (is_rule(line) || is_comment(table, record, line, lines))
            continue;
        record->place = lines->place;
        split_row(table, record, line, lines);
        if (record->cells > 0)
            return true;
    }
    return false;
}

static bool is_total(const struct table *table, const struct record *record)
{
    size_t first = 0;
    while (first < record->cells && is_empty(cell_at(record, first)))
        first++;
    size_t places[] = {first, table->layout.column[ROLE_NAME]};
    for (size_t i = 0; i < LENGTH(places); i++) {
        struct text cell = cell_at(record, places[i]);
        if (is_empty(cell) || !strchr("tTgGsS", *cell.start))
            continue;
        skip_suffix(&cell, ":");
        if (find_word(trim(cell), "total|totals|grand total|sum"))
            return true;
    }
    return false;
}

/* Lets each column's numbers show their decimal mark. One that shows none follows the others. */
static void settle_marks(struct table *table, struct lines *lines)
{
    struct bookmark start = lines_bookmark(lines);
    struct reading trial[ROLE_COUNT];
    memcpy(trial, table->reading, sizeof trial);
    while (next_record(table, lines, &table->current)) {
        for (size_t i = 0; i < table->number_count; i++) {
            enum role role = table->numbers[i];
            struct text cell = cell_at(&table->current, table->layout.column[role]);
            fixed value;
            if (!trial[role].notation.mark && table->current.cells <= table->layout.width)
                read_quantity(cell, &trial[role], &value);
        }
    }
    lines_return(lines, start);
    unsigned shown = 0;
    for (enum role role = 0; role < ROLE_COUNT; role++)
        shown |= trial[role].notation.mark;
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        enum decimal_mark own = trial[role].notation.mark;
        bool others_agree = shown == MARK_POINT || shown == MARK_COMMA;
        table->reading[role].notation.mark = own || !others_agree ? own : shown;
    }
}

static void read_cells(struct table *table, struct settings *settings, struct row *row)
{
    const struct record *record = &table->current;
    if (record->flaw)
        refuse(record->place, "%s", record->flaw);
    if (record->cells > table->layout.width)
        refuse(record->place,
               "the row has %zu cells, but the header has %zu; put quotes round a cell that holds "
               "the separator",
               record->cells, table->layout.width);
    row->place = record->place;
    row->name = cell_at(record, table->layout.column[ROLE_NAME]);
    for (size_t i = 0; i < table->number_count; i++) {
        enum role role = table->numbers[i];
        struct reading *reading = &table->reading[role];
        struct text cell = cell_at(record, table->layout.column[role]);
        row->value[role] = role == ROLE_DONE && is_empty(cell)
                               ? 0
                               : require_quantity(cell, reading, record->place, roles[role].name);
        if (reading->rounded)
            notice_rounding(reading, record->place, &settings->rounded);
        if (reading->has_unit && (reading->quantity == QUANTITY_TIME || role == ROLE_SPEED))
            settings->timed = true;
    }
}

static bool next_row(struct reader *reader, struct row *row)
{
    struct table *table = reader->state;
    if (table->has_following) {
        struct record spent = table->current;
        table->current = table->following;
        table->following = spent;
        table->has_following = false;
    } else if (!next_record(table, reader->lines, &table->current)) {
        return false;
    }
    if (is_total(table, &table->current)) {
        table->has_following = next_record(table, reader->lines, &table->following);
        if (!table->has_following) {
            notice(table->current.place, "the last row is a total, and is left out");
            return false;
        }
    }
    read_cells(table, reader->settings, row);
    return true;
}

bool open_table(struct reader *reader, bool insists)
{
    struct settings *settings = reader->settings;
    struct table *table = allocate(1, sizeof *table);
    if (!find_layout(&table->layout, reader, insists))
        return false;
    table->reading = reader->reading;
    char delimiter = table->layout.delimiter;
    reader->kind = delimiter == '\t' ? "TSV" : strchr(",;\n", delimiter) ? "CSV" : "a table";
    struct notation notation = {.mark = chosen_mark(settings),
                                .doubts_points = table->layout.delimiter == ';'};
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        const struct heading *heading = &table->layout.heading[role];
        reader->column[role] = table->layout.column[role];
        reader->has[role] = table->layout.column[role] != NO_COLUMN;
        reader->origin[role].title = table->layout.title[role];
        if (!reader->has[role] || role == ROLE_NAME)
            continue;
        table->numbers[table->number_count++] = role;
        struct reading *reading = &reader->reading[role];
        reading->notation = notation;
        if (!reading->has_unit)
            reading->unit = heading->unit;
        reading->has_unit = reading->has_unit || heading->has_unit || heading->period > 0;
    }
    if (!notation.mark)
        settle_marks(table, reader->lines);
    reader->speed_period = table->layout.heading[ROLE_SPEED].period;
    reader->state = table;
    reader->next = next_row;
    return true;
}
