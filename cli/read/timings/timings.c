#include "timings.h"

#include <inttypes.h>

#include "base/human.h"
#include "base/progress.h"
#include "kinds.h"

static void give(struct timings *timings, struct text name, fixed duration, struct place place)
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
    if (!notation->mark && memchr(time.start, '.', text_length(time)) &&
        !memchr(time.start, ',', text_length(time)))
        notation->mark = MARK_POINT;
    fixed duration;
    enum misreading misreading = read_quantity(time, &timings->reading, &duration);
    bool unknown = misreading == NOT_A_NUMBER || misreading == NEGATIVE;
    if (!misreading)
        give(timings, name, duration, place);
    else if (!unknown)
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

static void read_table(struct timings *timings)
{
    static const enum need needs[ROLE_COUNT] = {[ROLE_NAME] = OPTIONAL, [ROLE_DURATION] = NEEDED};
    struct settings *settings = timings->settings;
    const char *unit = settings->unit[ROLE_DURATION];
    if (timings->kind == TIMINGS_CYPRESS && !unit)
        settings->unit[ROLE_DURATION] = "ms";
    struct reader *reader = reader_of(settings, timings->lines, needs);
    timings->unnamed = !reader->has[ROLE_NAME];
    for (struct row row = {0}; reader_next(reader, &row);)
        give(timings, timings->unnamed ? text_of("") : row.name, row.value[ROLE_DURATION],
             row.place);
    timings->format = reader->kind;
    timings->account = reader_account(reader);
    settings->unit[ROLE_DURATION] = unit;
}

static void read_report(struct timings *timings, void (*read)(struct timings *), const char *format)
{
    const char *unit = timings->settings->unit[ROLE_DURATION];
    timings->reading = (struct reading){
        .quantity = QUANTITY_TIME, .unit = BARE, .notation.mark = chosen_mark(timings->settings)};
    if (unit && read_unit(text_of(unit), QUANTITY_TIME, &timings->reading.unit))
        refuse(NOWHERE, "--unit duration='%.60s' is not a unit of time, such as s or ms", unit);
    lines_stop_peeking(timings->lines);
    read(timings);
    if (timings->unknown > 0)
        notice((struct place){timings->file, 0},
               "entries with an unknown time are left out: %" PRIu64, timings->unknown);
    timings->settings->timed = timings->settings->timed || timings->entries > 0;
    timings->format = format;
    timings->account =
        format_text("Read %s from %s, in %s.", counted(timings->entries, "timing", "timings").text,
                    format, unit ? unit : "seconds");
}

static enum timings_kind recognise(const struct settings *settings, struct lines *lines)
{
    if (lines_are_blank(lines)) {
        source_check(lines->source, 1);
        return TIMINGS_NONE;
    }
    struct text content = lines_content(lines);
    if (skip_prefix(&content, "<"))
        return TIMINGS_JUNIT;
    enum timings_kind kind = recognise_json(lines);
    bool has_columns = settings->column[ROLE_DURATION] || settings->column[ROLE_NAME];
    if (kind == TIMINGS_JSON && has_columns)
        return TIMINGS_TABLE;
    return kind == TIMINGS_TABLE && !has_columns && is_runtime_log(lines) ? TIMINGS_LOG : kind;
}

void read_timings(struct timings *timings, const char *path)
{
    size_t opened = deferred_count();
    timings->lines = open_input(timings->settings, path);
    timings->file = timings->lines->place.file;
    timings->kind = recognise(timings->settings, timings->lines);
    if (timings->kind == TIMINGS_JUNIT)
        read_report(timings, read_junit, "JUnit XML");
    else if (timings->kind == TIMINGS_JSON)
        read_report(timings, read_json_timings, "JSON");
    else if (timings->kind == TIMINGS_LOG)
        read_report(timings, read_runtime_log, "path:seconds lines");
    else if (timings->kind != TIMINGS_NONE)
        read_table(timings);
    clean_up_to(opened);
}
