/* JSON that gives each name its time: an object, as pytest-split and Knapsack write, or an array of
 * pairs, as early versions of pytest-split did. Other JSON is left to be read as records. */
#include "entry.h"
#include "read/json/json.h"
#include "read/table/heading.h"

enum { EVENTS_SEEN = 64 };

static const char expected[] = "a file of timings";

/* The first events of the JSON. Keys are marked by what they say. */
struct glimpse {
    enum json_kind kinds[EVENTS_SEEN];
    bool opens_with_durations, has_spec, names_duration;
};

static struct glimpse glimpse_at(struct lines *lines)
{
    struct glimpse glimpse = {0};
    struct bookmark start = lines_bookmark(lines);
    struct json_reader *reader = json_survey(lines, expected);
    for (size_t i = 0; i < EVENTS_SEEN; i++) {
        struct json_event event = json_next(reader);
        glimpse.kinds[i] = event.kind;
        if (event.kind != JSON_KEY)
            continue;
        glimpse.opens_with_durations |= i == 1 && find_word(event.text, "durations");
        glimpse.has_spec |= find_word(event.text, "spec") > 0;
        glimpse.names_duration |= rank_heading(event.text, ROLE_DURATION, QUANTITY_TIME) > 0;
    }
    lines_return(lines, start);
    return glimpse;
}

/* An object with a key such as "duration" may be a record, or may time a task of that name. A
 * record holds a string too, or has another after it. */
static enum timings_kind kind_of_object(const struct glimpse *glimpse)
{
    bool like_record = false;
    for (size_t i = 1; i + 1 < EVENTS_SEEN; i++) {
        enum json_kind kind = glimpse->kinds[i];
        if (is_container(kind))
            return TIMINGS_TABLE;
        like_record |= kind == JSON_STRING || (kind == JSON_CLOSE && glimpse->kinds[i + 1]);
        if (kind == JSON_CLOSE)
            break;
    }
    return like_record && glimpse->names_duration ? TIMINGS_TABLE : TIMINGS_JSON;
}

enum timings_kind recognise_json(struct lines *lines)
{
    static const enum json_kind pair[] = {JSON_ARRAY, JSON_ARRAY, JSON_STRING, JSON_NUMBER,
                                          JSON_CLOSE};
    if (!opens_json(lines))
        return TIMINGS_TABLE;
    struct glimpse glimpse = glimpse_at(lines);
    const enum json_kind *kinds = glimpse.kinds;
    if (kinds[1] == JSON_CLOSE || memcmp(kinds, pair, sizeof pair) == 0)
        return TIMINGS_JSON;
    if (glimpse.opens_with_durations && kinds[2] == JSON_ARRAY)
        return kinds[3] == JSON_CLOSE ? TIMINGS_NONE
               : glimpse.has_spec     ? TIMINGS_CYPRESS
                                      : TIMINGS_TABLE;
    return kinds[0] == JSON_OBJECT ? kind_of_object(&glimpse) : TIMINGS_TABLE;
}

static void require_shape(const struct timings *timings, bool holds)
{
    if (!holds)
        refuse(timings->lines->place,
               "each name needs one time, as in {\"a\": 1.5} or [[\"a\", 1.5]]; mend this entry");
}

static void read_entry(struct timings *timings, struct json_reader *reader, struct json_event first,
                       struct buffer *name)
{
    bool is_pair = first.kind == JSON_ARRAY;
    struct json_event key = is_pair ? json_next(reader) : first;
    require_shape(timings, key.kind == (is_pair ? JSON_STRING : JSON_KEY));
    name->length = 0;
    buffer_add(name, key.text.start, text_length(key.text));
    struct json_event time = json_next(reader);
    require_shape(timings,
                  time.kind == JSON_NUMBER || time.kind == JSON_STRING || time.kind == JSON_NULL);
    give_timing(timings, text_in(name), time.kind == JSON_NULL ? text_of("null") : time.text,
                timings->lines->place);
    require_shape(timings, !is_pair || json_next(reader).kind == JSON_CLOSE);
}

void read_json_timings(struct timings *timings)
{
    struct json_reader *reader = json_open(timings->lines, expected);
    struct buffer name = {0};
    timings->reading.notation.mark = MARK_POINT;
    for (struct json_event event; (event = json_next(reader)).kind != JSON_END;) {
        require_shape(timings, is_container(event.kind));
        while ((event = json_next(reader)).kind != JSON_CLOSE)
            read_entry(timings, reader, event, &name);
    }
    release(name.data);
}
