#include "timestamp.h"

#include <time.h>

#include "base/unit.h"
#include "cursor.h"

/* Removes so many digits, which must be a number up to `most`. */
static bool take_field(struct text *text, int digits, int most, int *value)
{
    for (*value = 0; digits > 0 && !is_empty(*text) && is_digit(*text->start); digits--)
        *value = *value * 10 + (*text->start++ - '0');
    return digits == 0 && *value <= most;
}

static uint64_t take_billionths(struct text *text)
{
    uint64_t billionths = 0, unit = FIXED_ONE;
    if (skip_one_of(text, ".,"))
        for (; !is_empty(*text) && is_digit(*text->start); text->start++)
            billionths += (unit /= 10) * (uint64_t)(*text->start - '0');
    return billionths;
}

/* The seconds by which the zone is ahead of UTC. */
static int take_zone(struct text *text)
{
    struct text rest = *text;
    int sign = begins_with(rest, '-') ? -1 : 1, hours, minutes;
    if (skip_byte(text, 'Z') || !skip_one_of(&rest, "+-") || !take_field(&rest, 2, 23, &hours))
        return 0;
    skip_byte(&rest, ':');
    take_field(&rest, 2, 59, &minutes);
    *text = rest;
    return sign * (hours * HOUR + minutes * MINUTE);
}

bool take_timestamp(struct text *text, fixed *seconds)
{
    struct tm date = {0};
    const struct {
        int *value, digits, most;
        const char *next;
    } fields[] = {
        {&date.tm_year, 4, 2200, "-/"}, {&date.tm_mon, 2, 12, "-/"}, {&date.tm_mday, 2, 31, "T "},
        {&date.tm_hour, 2, 23, ":"},    {&date.tm_min, 2, 59, ":"},  {&date.tm_sec, 2, 60, NULL},
    };
    struct text rest = *text;
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        if (!take_field(&rest, fields[i].digits, fields[i].most, fields[i].value) ||
            (fields[i].next && !skip_one_of(&rest, fields[i].next)))
            return false;
    date.tm_year -= 1900;
    date.tm_mon--;
    uint64_t billionths = take_billionths(&rest);
    time_t whole = timegm(&date) - take_zone(&rest);
    if (whole < 0)
        return false;
    *seconds = (fixed)whole * FIXED_ONE + billionths;
    *text = rest;
    return true;
}
