#include "rows.h"

#include <unistd.h>

#include "progress.h"

enum { ROWS_FETCHED = 128 };

void put_count(FILE *stream, uint64_t count)
{
    char digits[24], *start = digits + sizeof digits;
    do
        *--start = (char)('0' + count % 10);
    while (count /= 10);
    put_text(stream, (struct text){start, digits + sizeof digits});
}

void write_value(FILE *stream, const makespan_plan *plan, const struct key *key, size_t entry)
{
    if (key->is_count) {
        put_count(stream, makespan_get_count(plan, key->field, entry));
    } else {
        struct phrase number;
        format_field(&number, plan, key->field, entry);
        put_string(stream, number.text);
    }
}

/* In the order of their rows, files lie all over the plan. Read in a tight loop, many come from
 * memory at once, and are then in the cache when they are written. */
static void fetch_entries(const struct report *report, const uint32_t *entries, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        makespan_get_double(report->plan, MAKESPAN_ENTRY_START, entries[i]);
        makespan_get_double(report->plan, MAKESPAN_ENTRY_FINISH, entries[i]);
    }
}

void write_entries(const struct output *output, const struct report *report, const char *separator,
                   void (*write_entry)(FILE *, const struct report *, size_t entry, uint64_t row))
{
    size_t entries = makespan_plan_entries(report->plan);
    uint32_t *entry_of = NULL; /* no more than MOST_ROWS_HELD */
    if (report->settings->command == TRANSFER) {
        entry_of = allocate(entries, sizeof *entry_of);
        for (size_t entry = 0; entry < entries; entry++)
            entry_of[makespan_get_count(report->plan, MAKESPAN_ENTRY_ROW, entry) - 1] =
                (uint32_t)entry;
    }
    bool on_screen = isatty(fileno(output->stream));
    for (size_t first = 0; first < entries; first += ROWS_FETCHED) {
        size_t count = MIN(entries - first, ROWS_FETCHED);
        if (entry_of)
            fetch_entries(report, entry_of + first, count);
        for (size_t i = first; i < first + count; i++) {
            uint64_t row =
                entry_of ? i + 1 : makespan_get_count(report->plan, MAKESPAN_ENTRY_ROW, i);
            put_string(output->stream, i > 0 ? separator : "");
            write_entry(output->stream, report, entry_of ? entry_of[i] : i, row);
        }
        output_check(output);
        if (!on_screen)
            progress_show("writing", first, "rows", (double)first / (double)entries);
    }
    release(entry_of);
}

bool sweep_has(const struct report *report, const struct key *key)
{
    return key->field == MAKESPAN_PLAN_MAKESPAN ||
           (report->suggested != NO_POINT &&
            makespan_plan_has(report->points[report->suggested], key->field));
}
