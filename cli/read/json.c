#include "json.h"

#include <stdio.h>

#include "progress.h"

static void *allocate_bytes(size_t size)
{
    return allocate(size, 1);
}

static void advance(struct json_reader *reader)
{
    reader->lines->place.line +=
        reader->next == '\r' || (reader->next == '\n' && reader->last != '\r');
    reader->last = reader->next;
    reader->next = lines_next_byte(reader->lines);
}

void json_begin(struct json_reader *reader, struct lines *lines)
{
    json_set_alloc_funcs(allocate_bytes, release);
    *reader = (struct json_reader){.lines = lines};
    lines_stop_peeking(lines);
    lines->place.line = 1;
    advance(reader);
}

bool json_skip(struct json_reader *reader, int byte)
{
    while (reader->next == ' ' || reader->next == '\t' || reader->next == '\n' ||
           reader->next == '\r')
        advance(reader);
    bool found = reader->next == byte;
    if (found && byte != EOF)
        advance(reader);
    return found;
}

static void put(struct json_reader *reader, int byte)
{
    *(char *)buffer_extend(&reader->text, 1) = (char)byte;
}

/* Copies the rest of an object, with quotes round its numbers. */
static void copy_object(struct json_reader *reader, size_t longest)
{
    bool in_string = false, in_number = false, escaped = false;
    for (size_t depth = 1; depth > 0 && reader->next != EOF; advance(reader)) {
        char c = (char)reader->next;
        if (reader->text.length % (1 << 20) == 0)
            progress_show("reading", reader->text.length, "bytes",
                          source_share(reader->lines->source));
        bool numeric =
            !in_string && (is_digit(c) || c == '-' || (in_number && c && strchr("+.eE", c)));
        if (numeric != in_number)
            put(reader, '"');
        in_number = numeric;
        put(reader, c);
        if (c == '"' && !escaped)
            in_string = !in_string;
        escaped = in_string && !escaped && c == '\\';
        if (!in_string && (c == '{' || c == '[') && ++depth > DEEPEST_JSON)
            refuse(reader->lines->place, "the JSON is nested deeper than the limit of %d levels",
                   DEEPEST_JSON);
        depth -= !in_string && (c == '}' || c == ']');
        if (reader->text.length > longest)
            refuse(reader->lines->place, "a JSON object is longer than the limit of %zu bytes",
                   longest);
    }
}

json_t *json_read_object(struct json_reader *reader, size_t longest, const char *expected)
{
    if (!json_skip(reader, '{'))
        refuse(reader->lines->place, "this is not %s, which is a JSON object", expected);
    struct place place = reader->lines->place;
    reader->text.length = 0;
    put(reader, '{');
    copy_object(reader, longest);
    struct text text = {reader->text.data, reader->text.data + reader->text.length};
    text = lines_repair(reader->lines, text);
    json_error_t error;
    json_t *object = json_loadb(text.start, text_length(text), JSON_REJECT_DUPLICATES, &error);
    place.line += object ? 0 : (uint64_t)MAX(error.line, 1) - 1;
    if (!object)
        refuse(place, "this is not %s, as the JSON is broken: %s", expected, error.text);
    return object;
}
