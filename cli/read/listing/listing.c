#include "listing.h"

#include <inttypes.h>

#include "folders.h"
#include "read/json/json.h"

enum { LINES_SAMPLED = 50 };

enum line_kind { FOREIGN_LINE, FILE_LINE, SKIPPED_LINE };

struct entry {
    struct text size, name;
};

struct listing {
    enum input_kind kind;
    struct reading reading;
    uint64_t unknown; /* files left out for want of a size */
    struct json_reader *json;
    struct buffer path, size; /* of a JSON object */
    struct tree tree;
    size_t next_in_tree;
};

static void skip_blanks(struct text *line)
{
    while (skip_prefix(line, " "))
        continue;
}

/* Removes text of this shape, in which 9 stands for any digit. */
static bool skip_shape(struct text *line, const char *shape)
{
    size_t length = strlen(shape);
    for (size_t i = 0; i < length; i++)
        if (i >= text_length(*line) ||
            (shape[i] == '9' ? !is_digit(line->start[i]) : line->start[i] != shape[i]))
            return false;
    line->start += length;
    return true;
}

static struct text take_any_of(struct text *line, const char *characters)
{
    const char *start = line->start;
    while (!is_empty(*line) && strchr(characters, *line->start))
        line->start++;
    return (struct text){start, line->start};
}

#define DIGITS "0123456789"
#define DATE_AND_TIME "9999-99-99 99:99:99"

static enum line_kind parse_find(struct text line, struct entry *entry)
{
    entry->size = take_any_of(&line, DIGITS ".,KMGTPE");
    bool fits = !is_empty(entry->size) && is_digit(*entry->size.start) && skip_prefix(&line, "\t");
    skip_shape(&line, "9999-99-99 99:99\t"); /* from du --time */
    entry->name = line;
    return fits && !is_empty(line) ? FILE_LINE : FOREIGN_LINE;
}

static enum line_kind parse_rclone(struct text line, struct entry *entry)
{
    skip_blanks(&line);
    entry->size = take_any_of(&line, "-" DIGITS);
    struct text digits = entry->size;
    skip_prefix(&digits, "-");
    if (is_empty(take_any_of(&digits, DIGITS)) || !is_empty(digits) || !skip_prefix(&line, " "))
        return FOREIGN_LINE;
    entry->name = line;
    if (skip_shape(&line, DATE_AND_TIME)) {
        take_any_of(&line, "." DIGITS);
        if (skip_prefix(&line, " "))
            entry->name = line;
    }
    return is_empty(entry->name) ? FOREIGN_LINE : FILE_LINE;
}

static enum line_kind parse_aws(struct text line, struct entry *entry)
{
    skip_blanks(&line);
    if (skip_shape(&line, "PRE ") || skip_shape(&line, "Total Objects: ") ||
        skip_shape(&line, "Total Size: "))
        return SKIPPED_LINE;
    if (!skip_shape(&line, DATE_AND_TIME " "))
        return FOREIGN_LINE;
    skip_blanks(&line);
    entry->size = take_any_of(&line, "." DIGITS);
    /* With --human-readable, sizes under 1 KiB are whole, and the others have a point. */
    bool has_point = memchr(entry->size.start, '.', text_length(entry->size));
    struct text after = line;
    if (skip_prefix(&after, " ")) {
        struct text unit = take_any_of(&after, "BytesKMGTPEi");
        if (find_word(unit, has_point ? "KiB|MiB|GiB|TiB|PiB|EiB" : "Byte|Bytes")) {
            entry->size.end = unit.end;
            line = after;
        }
    }
    if (is_empty(entry->size) || (!is_empty(line) && !skip_prefix(&line, " ")))
        return FOREIGN_LINE;
    entry->name = line;
    return is_empty(line) ? SKIPPED_LINE : FILE_LINE;
}

static enum line_kind parse_apt(struct text line, struct entry *entry)
{
    if (!skip_prefix(&line, "'"))
        return SKIPPED_LINE;
    const char *quote = memchr(line.start, '\'', text_length(line));
    if (!quote || !memchr(line.start, ':', (size_t)(quote - line.start)))
        return FOREIGN_LINE;
    line.start = quote + 1;
    if (!skip_prefix(&line, " "))
        return FOREIGN_LINE;
    const char *space = memchr(line.start, ' ', text_length(line));
    if (!space)
        return FOREIGN_LINE;
    entry->name = (struct text){line.start, space};
    line.start = space + 1;
    entry->size = take_any_of(&line, DIGITS);
    return !is_empty(entry->size) && (is_empty(line) || *line.start == ' ') ? FILE_LINE
                                                                            : FOREIGN_LINE;
}

static const struct {
    enum line_kind (*parse)(struct text line, struct entry *entry);
    const char *shape;
} kinds[] = {
    [FROM_FIND] = {parse_find, "SIZE<TAB>PATH"},
    [FROM_DU] = {parse_find, "SIZE<TAB>PATH"},
    [FROM_RCLONE] = {parse_rclone, "SIZE [DATE TIME] PATH"},
    [FROM_AWS] = {parse_aws, "DATE TIME SIZE KEY"},
    [FROM_APT] = {parse_apt, "'URI' NAME SIZE [HASH]"},
};

static bool is_comment_or_blank(struct text line)
{
    line = trim(line);
    return is_empty(line) || *line.start == '#';
}

/* Rows of bare numbers are a table without its header, whatever they look like. */
static bool begins_as(struct lines *lines, enum input_kind kind, bool *sure)
{
    struct bookmark start = lines_bookmark(lines);
    size_t sampled = 0, foreign = 0, named = 0;
    for (struct text line; sampled < LINES_SAMPLED && lines_next(lines, &line);) {
        struct entry entry = {0};
        if (is_comment_or_blank(line))
            continue;
        enum line_kind found = kinds[kind].parse(line, &entry);
        if (found == FOREIGN_LINE && sampled == 0)
            break;
        if (found == FILE_LINE)
            take_any_of(&entry.name, DIGITS ".,% \t");
        named +=
            found == FILE_LINE ? !is_empty(entry.name) : found == SKIPPED_LINE && kind == FROM_AWS;
        foreign += found == FOREIGN_LINE;
        sampled += kind != FROM_APT || found != SKIPPED_LINE;
    }
    lines_return(lines, start);
    *sure = foreign == 0;
    return named > 0;
}

enum input_kind guess_listing(struct lines *lines, bool *sure)
{
    static const enum input_kind order[] = {FROM_AWS, FROM_FIND, FROM_RCLONE, FROM_APT};
    for (size_t i = 0; i < LENGTH(order); i++)
        if (begins_as(lines, order[i], sure))
            return order[i];
    return FROM_TABLE;
}

/* Returns false for a folder, or for a file that is left out. apt gives an unknown size as 0. */
static bool make_row(struct reader *reader, struct entry entry, struct row *row)
{
    struct listing *listing = reader->state;
    /* Blanks that an editor leaves after a folder's path would hide what lies under it. */
    entry.name.end = trim(entry.name).end;
    if (!is_empty(entry.name) && entry.name.end[-1] == '/' && listing->kind > FROM_DU)
        return false;
    row->place = reader->lines->place;
    row->name = entry.name;
    if (!find_word(entry.size, listing->kind == FROM_APT ? "0" : "-1")) {
        row->value[ROLE_SIZE] = require_quantity(entry.size, &listing->reading, row->place, "size");
        return true;
    }
    if (!is_set(reader->settings, OPTION_SKIP_UNKNOWN))
        refuse(row->place,
               "the size of '%.*s' is unknown; leave such files out with --skip-unknown",
               QUOTED(entry.name));
    listing->unknown++;
    return false;
}

static bool end_listing(const struct reader *reader)
{
    const struct listing *listing = reader->state;
    if (listing->unknown > 0)
        notice((struct place){reader->lines->place.file, 0},
               "files of unknown size are left out: %" PRIu64, listing->unknown);
    return false;
}

static bool next_line(struct reader *reader, struct row *row)
{
    const struct listing *listing = reader->state;
    for (struct text line; lines_next(reader->lines, &line);) {
        struct entry entry;
        if (is_comment_or_blank(line))
            continue;
        enum line_kind found = kinds[listing->kind].parse(line, &entry);
        if (found == FOREIGN_LINE)
            refuse(reader->lines->place,
                   "'%.*s' is not a listing's line, %s; remove it, or say what the file is with "
                   "--from",
                   QUOTED(line), kinds[listing->kind].shape);
        if (found == FILE_LINE && make_row(reader, entry, row))
            return true;
    }
    return end_listing(reader);
}

/* Returns false for a folder. */
static bool read_object(struct listing *listing)
{
    bool is_file = true;
    listing->path.length = listing->size.length = 0;
    for (struct json_event key; (key = json_next(listing->json)).kind == JSON_KEY;) {
        size_t found = find_word(key.text, "Path|Size|IsDir");
        struct json_event value = json_next(listing->json);
        if (found == 1 || found == 2)
            buffer_add(found == 1 ? &listing->path : &listing->size, value.text.start,
                       text_length(value.text));
        is_file = is_file && !(found == 3 && value.kind == JSON_TRUE);
        json_skip(listing->json, value);
    }
    return is_file;
}

static bool next_object(struct reader *reader, struct row *row)
{
    struct listing *listing = reader->state;
    for (enum json_kind kind; (kind = json_next(listing->json).kind) != JSON_CLOSE;) {
        if (kind != JSON_OBJECT)
            refuse(reader->lines->place,
                   "this is not an entry of rclone lsjson, which is a JSON object");
        if (!read_object(listing))
            continue;
        if (listing->path.length == 0 || listing->size.length == 0)
            refuse(reader->lines->place, "this entry has no %s; only rclone lsjson's JSON is read",
                   listing->path.length > 0 ? "Size" : "Path");
        if (make_row(reader,
                     (struct entry){text_of(listing->size.data), text_of(listing->path.data)}, row))
            return true;
    }
    if (json_next(listing->json).kind != JSON_END)
        refuse(reader->lines->place, "text follows the JSON array; give one listing at a time");
    return end_listing(reader);
}

static bool next_in_tree(struct reader *reader, struct row *row)
{
    struct listing *listing = reader->state;
    return tree_next_file(&listing->tree, &listing->next_in_tree, row);
}

void open_listing(struct reader *reader, enum input_kind kind)
{
    struct listing *listing = allocate(1, sizeof *listing);
    listing->kind = kind;
    listing->reading = (struct reading){.quantity = QUANTITY_SIZE, .unit = BARE};
    reader->state = listing;
    reader->has[ROLE_NAME] = reader->has[ROLE_SIZE] = true;
    reader->next = next_line;
    lines_stop_peeking(reader->lines);
    if (kind == FROM_LSJSON) {
        listing->json = json_open(reader->lines, "rclone lsjson's output");
        if (json_next(listing->json).kind != JSON_ARRAY)
            refuse(reader->lines->place,
                   "this is not rclone lsjson's output, which is a JSON array");
        reader->next = next_object;
    } else if (kind == FROM_DU || (kind == FROM_FIND && !is_set(reader->settings, OPTION_FROM))) {
        for (struct row row; next_line(reader, &row);)
            tree_add(&listing->tree, &row);
        tree_find_folders(&listing->tree, kind == FROM_DU);
        reader->next = next_in_tree;
    }
}
