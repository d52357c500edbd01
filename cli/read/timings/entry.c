#include "entry.h"

#include "base/progress.h"
#include "read/text/cursor.h"

void give_duration(struct timings *timings, struct text name, fixed duration, struct place place)
{
    timings->take(timings, name, (uint64_t)duration, place);
    if (++timings->entries % 4096 == 0)
        progress_show("reading", timings->entries, "rows", source_share(timings->lines->source));
}

/* Programs write these times, so a point in one is always decimal, and digits past the nanosecond
 * are noise that needs no notice. */
void give_timing(struct timings *timings, struct text name, struct text time, struct place place)
{
    struct notation *notation = &timings->reading.notation;
    if (!notation->mark && holds(time, '.') && !holds(time, ','))
        notation->mark = MARK_POINT;
    fixed duration;
    enum misreading misreading = read_quantity(time, &timings->reading, &duration);
    if (!misreading)
        give_duration(timings, name, duration, place);
    else if (misreading != NOT_A_NUMBER && misreading != NEGATIVE)
        require_quantity(time, &timings->reading, place,
                         format_text("for '%.*s', the time", QUOTED(name)));
    else if (is_set(timings->settings, OPTION_SKIP_UNKNOWN))
        timings->unknown++;
    else
        refuse(place,
               "the time of '%.*s' is '%.*s', and not a number from 0 up; mend it, or leave such "
               "entries out with --skip-unknown",
               QUOTED(name), QUOTED(time));
}
