#include "timings.h"

#include <inttypes.h>

#include "base/human.h"
#include "read/open.h"
#include "read/text/cursor.h"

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
        give_duration(timings, timings->unnamed ? text_of("") : row.name, row.value[ROLE_DURATION],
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
    if (begins_with(lines_content(lines), '<'))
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
