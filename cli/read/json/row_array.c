/* An object may be the first of many records, or hold them all. The keys decide: the records are
 * the objects that have the columns that are needed. */
#include "row_array.h"

#include "read/table/columns.h"

enum { RECORDS_TRIED = 20 };

struct search {
    const struct reader *reader;
    struct record keys;
    const char *first, *fitting, *tied; /* keys of arrays of objects */
};

static bool keys_fit(const struct search *search, const struct record *keys)
{
    struct columns columns = wanted_columns(search->reader);
    match_columns(&columns, keys, search->reader);
    return columns.complete;
}

static void add_key(struct record *keys, struct text key)
{
    if (cell_count(keys) < MOST_COLUMNS)
        add_cell(keys, key);
}

/* Passes over an array, after its bracket. */
static void try_array(struct search *search, struct json_reader *json, const char *key)
{
    bool fits = false;
    size_t tried = 0;
    for (enum json_kind kind; (kind = json_next(json).kind) != JSON_CLOSE && kind != JSON_END;) {
        if (kind != JSON_OBJECT || fits || tried++ >= RECORDS_TRIED) {
            json_skip(json, kind);
            continue;
        }
        clear_record(&search->keys);
        for (struct json_event event; (event = json_next(json)).kind == JSON_KEY;) {
            add_key(&search->keys, event.text);
            json_skip(json, json_next(json).kind);
        }
        fits = keys_fit(search, &search->keys);
    }
    if (tried > 0 && !search->first)
        search->first = format_text("%s", key);
    if (fits && !search->fitting)
        search->fitting = format_text("%s", key);
    else if (fits && !search->tied)
        search->tied = format_text("%s", key);
}

/* Passes over an object, after its brace, and collects the keys of its own plain values. */
static void try_object(struct search *search, struct json_reader *json, struct record *own_keys)
{
    struct buffer key = {0};
    for (size_t depth = 1; depth > 0;) {
        struct json_event event = json_next(json);
        if (event.kind != JSON_KEY) {
            depth = event.kind == JSON_CLOSE ? depth - 1 : 0;
            continue;
        }
        key.length = 0;
        buffer_add(&key, event.text.start, text_length(event.text));
        enum json_kind kind = json_next(json).kind;
        if (kind == JSON_ARRAY)
            try_array(search, json, key.data);
        else if (kind == JSON_OBJECT)
            depth++;
        else if (depth == 1)
            add_key(own_keys, text_of(key.data));
    }
}

static bool is_plan(const struct record *keys)
{
    return find_word(cell_at(keys, 0), "schema") && find_word(cell_at(keys, 1), "model");
}

const char *find_row_array(struct json_reader *json, const struct reader *reader)
{
    struct search search = {.reader = reader};
    struct record own_keys = {0};
    struct place place = {reader->lines->place.file, 1};
    if (json_next(json).kind != JSON_OBJECT)
        return NULL;
    try_object(&search, json, &own_keys);
    bool is_one_of_many = json_next(json).kind != JSON_END, fits = keys_fit(&search, &own_keys);
    if (is_plan(&own_keys) && !fits)
        refuse(place, "this JSON is a plan, not a table; to check it, use makespan verify");
    if (is_one_of_many ? fits || !search.fitting : fits && !search.fitting)
        return NULL;
    if (search.tied)
        refuse(place,
               "the arrays '%.60s' and '%.60s' could both hold the rows; pass on one of them, as "
               "in: jq '.%.60s' FILE | makespan ...",
               search.fitting, search.tied, search.fitting);
    return search.fitting ? search.fitting : search.first;
}
