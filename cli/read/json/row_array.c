/* An object may be the first of many records, or hold them all. The keys decide: the records are
 * the objects that have the columns that are needed. */
#include "row_array.h"

#include "read/table/columns.h"

enum { RECORDS_TRIED = 20 };

/* A member that may hold the rows. */
struct member {
    const char *key, *path; /* the second is for jq */
};

struct search {
    const struct reader *reader;
    struct record keys;
    struct buffer path;
    const char *first;       /* the key of the first array of objects */
    struct member arrays[2]; /* the first two whose objects have the columns */
    const char *keyed[2];    /* the paths of the first two objects whose members have them */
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
    struct member *found = &search->arrays[search->arrays[0].key != NULL];
    if (fits && !found->key)
        *found = (struct member){format_text("%s", key), format_text("%s", search->path.data)};
}

/* A key stays text, both to jq and inside the shell's single quotes. */
static void extend_path(struct buffer *path, struct text key)
{
    bool is_plain = !is_empty(key) && !is_digit(*key.start);
    for (const char *next = key.start; next < key.end; next++)
        is_plain = is_plain && (is_letter(*next) || is_digit(*next) || *next == '_');
    buffer_print(path, is_plain ? "." : ".\"");
    for (const char *next = key.start; next < key.end; next++)
        buffer_print(path,
                     (unsigned char)*next < ' ' || strchr("'\"\\\x7f", *next) ? "\\u%04x" : "%c",
                     *next);
    buffer_print(path, "%s", is_plain ? "" : "\"");
}

/* Passes over an object, after its brace, and collects the keys of its own plain values. */
static void try_object(struct search *search, struct json_reader *json, struct record *own_keys)
{
    struct buffer key = {0};
    struct record inner_keys = {0};
    size_t path_length = search->path.length, tried = 0;
    bool has_records = false;
    for (struct json_event event; (event = json_next(json)).kind == JSON_KEY;) {
        key.length = 0;
        buffer_add(&key, event.text.start, text_length(event.text));
        enum json_kind kind = json_next(json).kind;
        if (!is_container(kind)) {
            add_key(own_keys, text_in(&key));
            continue;
        }
        extend_path(&search->path, text_in(&key));
        clear_record(&inner_keys);
        if (kind == JSON_ARRAY)
            try_array(search, json, key.data);
        else
            try_object(search, json, &inner_keys);
        has_records = has_records || (kind == JSON_OBJECT && tried++ < RECORDS_TRIED &&
                                      keys_fit(search, &inner_keys));
        search->path.length = path_length;
    }
    const char **found = &search->keyed[search->keyed[0] != NULL];
    if (has_records && !*found)
        *found = path_length ? format_text("%.*s", (int)path_length, search->path.data) : ".";
    release(key.data);
    release_record(&inner_keys);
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
    const struct member *arrays = search.arrays;
    if (is_one_of_many ? fits || !arrays[0].key : fits && !arrays[0].key)
        return NULL;
    if (arrays[1].key)
        refuse(place,
               "the arrays '%.60s' and '%.60s' could both hold the rows; pass on one of them, as "
               "in: jq '%s' FILE | makespan ...",
               arrays[0].key, arrays[1].key, arrays[0].path);
    if (!arrays[0].key && search.keyed[0])
        refuse(place,
               "the records are the members of %s, not of an array; make rows of them with: jq '%s "
               "| to_entries[] | (.value | objects) + {name: .key}' FILE | makespan ...",
               search.keyed[1] ? "objects" : "an object",
               search.keyed[1] ? format_text("%s, %s", search.keyed[0], search.keyed[1])
                               : search.keyed[0]);
    return arrays[0].key ? arrays[0].key : search.first;
}
