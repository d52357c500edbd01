#include "reader.h"

#include <inttypes.h>

#include "read/listing/listing.h"
#include "read/table/table.h"

/* Finds the first two characters that are not spaces, and returns how many there are. */
static size_t first_characters(const struct lines *lines, char first[static 2])
{
    size_t found = 0;
    for (const char *next = lines->next; next < lines->end && found < 2; next++)
        if (*next != ' ' && *next != '\t' && *next != '\n' && *next != '\r')
            first[found++] = *next;
    return found;
}

struct lines *open_input(const struct settings *settings, const char *path)
{
    struct lines *lines = lines_open(source_open_as(path, settings->text[OPTION_ENCODING]));
    lines->keeps_bytes = settings->lists_names;
    if (first_characters(lines, (char[2]){0}) == 0 && lines->ended) {
        source_check(lines->source, 1);
        refuse((struct place){lines->place.file, 1},
               "the file is empty; it needs a header and rows");
    }
    return lines;
}

static void begin_reading(struct reader *reader, enum role role)
{
    const char *unit = reader->settings->unit[role];
    struct reading *reading = &reader->reading[role];
    *reading = (struct reading){.quantity = roles[role].quantity,
                                .unit = BARE,
                                .notation.mark = chosen_mark(reader->settings)};
    if (!unit || !reader->needs[role])
        return;
    if (!*unit || read_unit(text_of(unit), reading->quantity, &reading->unit))
        refuse(NOWHERE, "--unit %s='%.60s' is not a known unit", roles[role].name, unit);
    reading->has_unit = true;
    reader->origin[role].unit = unit;
}

/* A listing's lines can look like a header, and a title can look like a listing's line. So a
 * listing wins if all its first lines agree, and otherwise only if there is no header. */
struct reader *reader_of(struct settings *settings, struct lines *lines,
                         const enum need needs[ROLE_COUNT])
{
    struct reader *reader = allocate(1, sizeof *reader);
    reader->settings = settings;
    memcpy(reader->needs, needs, sizeof reader->needs);
    reader->lines = lines;
    for (enum role role = 0; role < ROLE_COUNT; role++)
        begin_reading(reader, role);
    char first[2] = {0};
    first_characters(lines, first);

    bool has_columns = false;
    for (enum role role = 0; role < ROLE_COUNT; role++)
        has_columns = has_columns || (needs[role] && settings->column[role]);
    bool guesses = needs[ROLE_SIZE] && !is_set(settings, OPTION_FROM) && !has_columns;
    enum input_kind kind = (enum input_kind)settings->value[OPTION_FROM];
    bool is_array = first[0] == '[' && (first[1] == '{' || first[1] == ']');
    bool sure = true;
    if (guesses)
        kind = is_array ? FROM_LSJSON : guess_listing(reader->lines, &sure);
    if (kind == FROM_TABLE && (is_array || (first[0] == '{' && first[1] == '"')))
        refuse((struct place){reader->lines->place.file, 1},
               "this is JSON, not a table; convert it to CSV, or for a plan use makespan verify");
    if (kind != FROM_TABLE && has_columns)
        refuse(NOWHERE, "--column is for tables, and --from names a listing; leave one out");

    if (kind == FROM_TABLE)
        open_table(reader, true);
    else if (sure || !open_table(reader, false))
        open_listing(reader, kind);
    lines_stop_peeking(reader->lines);
    return reader;
}

bool reader_next(struct reader *reader, struct row *row)
{
    bool found = reader->next(reader, row);
    reader->rows += found;
    if (!found && reader->unknown > 0)
        notice((struct place){reader->lines->place.file, 0},
               "rows with an unknown value are left out: %" PRIu64, reader->unknown);
    return found;
}

void leave_out_unknown(struct reader *reader, const struct row *row, enum role role)
{
    if (!is_set(reader->settings, OPTION_SKIP_UNKNOWN))
        refuse(row->place, "the %s of %s is unknown; leave such rows out with --skip-unknown",
               roles[role].name,
               is_empty(row->name) ? "this row" : format_text("'%.*s'", QUOTED(row->name)));
    reader->unknown++;
}
