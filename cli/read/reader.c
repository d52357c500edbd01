#include "reader.h"

#include "read/listing/listing.h"
#include "read/table/table.h"

/* Returns the first character that is not a space, and the one after it, or refuses the input. */
static void require_content(struct lines *lines, char first[static 2])
{
    size_t found = 0;
    for (const char *next = lines->next; next < lines->end && found < 2; next++)
        if (*next != ' ' && *next != '\t' && *next != '\n' && *next != '\r')
            first[found++] = *next;
    if (found == 0 && lines->ended) {
        source_check(lines->source, 1);
        refuse((struct place){lines->place.file, 1},
               "the file is empty; it needs a header and rows");
    }
}

/* A listing's lines can look like a header, and a title can look like a listing's line. So a
 * listing wins if all its first lines agree, and otherwise only if there is no header. */
struct reader *reader_open(struct settings *settings, const char *path,
                           const enum need needs[ROLE_COUNT])
{
    struct reader *reader = allocate(1, sizeof *reader);
    reader->settings = settings;
    memcpy(reader->needs, needs, sizeof reader->needs);
    reader->lines = lines_open(source_open(path));
    char first[2] = {0};
    require_content(reader->lines, first);

    bool has_columns = false;
    for (enum role role = 0; role < ROLE_COUNT; role++)
        has_columns = has_columns || settings->column[role];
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
