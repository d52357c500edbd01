#include "roles.h"

enum { LONGEST_KEY = 200 };

const struct role_entry roles[ROLE_COUNT] = {
    [ROLE_NAME] = {"name", false, QUANTITY_NONE, "name",
                   "filename|path|filepath|file|key|machine|machinename|server|host|hostname|"
                   "instance|instancetype|worker|runner|node|item|itemname|job|request|label|title|"
                   "url|id|test|testname|nodeid|spec"},
    [ROLE_SIZE] = {"size", false, QUANTITY_SIZE, "size|filesize|bytes|contentlength",
                   "totalsize|objectsize|length"},
    [ROLE_DONE] = {"done", false, QUANTITY_PERCENT,
                   "done|percentdone|pctdone|progress|percentcomplete",
                   "percent|pct|complete|completed"},
    [ROLE_STARTUP] = {"startup", false, QUANTITY_TIME,
                      "startup|startuptime|boot|boottime|coldstart|spinup|poweron",
                      "warmup|warmuptime|setup|setuptime|init|inittime|initduration"},
    [ROLE_TASK_TIME] = {"task_time", true, QUANTITY_TIME,
                        "tasktime|pertask|timepertask|pertasktime|taskduration|secondspertask",
                        "duration|runtime|task|time"},
    [ROLE_WEIGHT] = {"weight", false, QUANTITY_AMOUNT, "weight|mass", "load|tokens|size|bytes"},
    [ROLE_DURATION] = {"duration", false, QUANTITY_TIME, "duration|runtime|processingtime",
                       "time|latency|elapsed|elapsedtime"},
    [ROLE_SPEED] = {"speed", true, QUANTITY_SPEED, "speed|velocity", ""},
    [ROLE_REPEAT] = {"count", false, QUANTITY_COUNT, "count|quantity|qty",
                     "instances|copies|replicas"},
    [ROLE_PRICE] = {"price", false, QUANTITY_PRICE, "price|hourlyprice|hourlycost|hourlyrate",
                    "cost|hourly"},
};

/* The header's letters and digits. */
static struct text make_key(struct text header, char key[static LONGEST_KEY])
{
    size_t length = 0;
    header = trim(header);
    for (const char *next = header.start; next < header.end && length < LONGEST_KEY;) {
        struct text rest = {next, header.end};
        if (!skip_space(&rest) && (is_letter(*next) || is_digit(*next) || (signed char)*next < 0))
            key[length++] = to_lower(*next);
        next = MAX(next + 1, rest.start);
    }
    return (struct text){key, key + length};
}

bool same_heading(struct text a, struct text b)
{
    char first[LONGEST_KEY], second[LONGEST_KEY];
    size_t length = text_length(make_key(a, first));
    return length > 0 && length == text_length(make_key(b, second)) &&
           memcmp(first, second, length) == 0;
}

/* In a header, a weight in g or t and a length in m are not sizes. */
static bool take_unit(struct text text, enum quantity quantity, struct heading *heading)
{
    char spaced[LONGEST_KEY];
    size_t length = MIN(text_length(text), sizeof spaced);
    for (size_t i = 0; i < length; i++)
        spaced[i] = (char)(text.start[i] == '_' ? ' ' : text.start[i]);
    text = trim((struct text){spaced, spaced + length});
    skip_prefix(&text, "in ");
    bool any_unit = quantity == QUANTITY_AMOUNT || quantity == QUANTITY_SPEED;
    bool names_bytes =
        memchr(text.start, 'b', text_length(text)) || memchr(text.start, 'B', text_length(text));
    struct unit unit;
    heading->has_unit = !is_empty(text) && (names_bytes || !any_unit) &&
                        read_unit(text, quantity, &unit) == READ_WELL;
    if (heading->has_unit)
        heading->unit = unit;
    if (quantity != QUANTITY_SPEED)
        return heading->has_unit;
    if (heading->has_unit || skip_suffix(&text, "/s"))
        heading->period = 1;
    else if (skip_suffix(&text, "/min"))
        heading->period = 60;
    else if (skip_suffix(&text, "/h") || find_word(text, "mph|kph|kmh"))
        heading->period = 3600;
    return heading->period > 0;
}

static bool begins_word(const char *at)
{
    bool after_lower = at[-1] >= 'a' && at[-1] <= 'z', is_upper = at[0] >= 'A' && at[0] <= 'Z';
    return at[-1] == ' ' || at[-1] == '_' || at[-1] == '-' || at[-1] == '.' || at[-1] == '/' ||
           at[0] == '%' || at[0] == '/' || (after_lower && is_upper);
}

/* Returns the header without its unit: "size (MB)", "startup_ms", "Size in GiB", "bootMs". */
static struct text split_unit(struct text header, enum quantity quantity, struct heading *heading)
{
    struct text inside = header;
    if (skip_suffix(&inside, ")") || skip_suffix(&inside, "]")) {
        for (inside.start = inside.end; inside.start > header.start; inside.start--) {
            if (inside.start[-1] != '(' && inside.start[-1] != '[')
                continue;
            bool needs_unit = quantity == QUANTITY_SIZE || quantity == QUANTITY_TIME ||
                              quantity == QUANTITY_PERCENT || quantity == QUANTITY_PRICE;
            if (!take_unit(inside, quantity, heading) && needs_unit)
                heading->unknown_unit = inside;
            return (struct text){header.start, inside.start - 1};
        }
    }
    if (text_length(header) > 1 && take_unit(header, quantity, heading))
        return (struct text){header.start, header.start};
    for (const char *word = header.start + 1; word < header.end; word++)
        if (begins_word(word) && take_unit((struct text){word, header.end}, quantity, heading))
            return (struct text){header.start, word};
    return header;
}

static size_t rank_of(struct text header, enum role role)
{
    char letters[LONGEST_KEY];
    struct text key = make_key(header, letters);
    size_t possible = find_word(key, roles[role].possible);
    return find_word(key, roles[role].usual) ? 1 : possible ? 1 + possible : 0;
}

struct heading read_heading(struct text header, enum role role)
{
    enum { UNIT_ONLY = 100 };
    struct heading heading = {.unit = BARE};
    header = trim(header);
    if (is_empty(header) || text_length(header) > LONGEST_KEY)
        return heading;
    struct text stem = split_unit(header, roles[role].quantity, &heading);
    heading.rank = rank_of(header, role);
    if (heading.rank == 0)
        heading.rank = rank_of(stem, role);
    bool unit_will_do = role == ROLE_SIZE || role == ROLE_DURATION || role == ROLE_PRICE;
    if (heading.rank == 0 && is_empty(stem) && heading.has_unit && unit_will_do)
        heading.rank = UNIT_ONLY;
    return heading;
}
