#include "listing.h"
#include "read/json/json.h"

struct listing {
    struct json_reader *json;
    struct buffer path, size;
};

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
        row->place = reader->lines->place;
        row->name = text_of(listing->path.data);
        if (strcmp(listing->size.data, "-1") != 0) {
            row->value[ROLE_SIZE] = require_quantity(
                text_of(listing->size.data), &reader->reading[ROLE_SIZE], row->place, "size");
            return true;
        }
        leave_out_unknown(reader, row, ROLE_SIZE);
    }
    if (json_next(listing->json).kind != JSON_END)
        refuse(reader->lines->place, "text follows the JSON array; give one listing at a time");
    return false;
}

void open_lsjson(struct reader *reader)
{
    struct listing *listing = allocate(1, sizeof *listing);
    reader->state = listing;
    lines_stop_peeking(reader->lines);
    listing->json = json_open(reader->lines, "rclone lsjson's output");
    if (json_next(listing->json).kind != JSON_ARRAY)
        refuse(reader->lines->place, "this is not rclone lsjson's output, which is a JSON array");
    reader->next = next_object;
}
