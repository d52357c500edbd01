#include "rows.h"

#include <unistd.h>

#include "progress.h"

void write_value(FILE *stream, const makespan_plan *plan, const struct key *key, size_t entry,
                 const char *absent)
{
    if (!makespan_plan_has(plan, key->field)) {
        fputs(absent, stream);
    } else if (key->is_count) {
        char digits[24], *start = digits + sizeof digits;
        uint64_t count = makespan_get_count(plan, key->field, entry);
        do
            *--start = (char)('0' + count % 10);
        while (count /= 10);
        fwrite(start, 1, (size_t)(digits + sizeof digits - start), stream);
    } else {
        fputs(field_text(plan, key->field, entry).text, stream);
    }
}

void write_entries(const struct output *output, const struct report *report,
                   void (*write_entry)(FILE *, const struct report *, size_t entry, bool first))
{
    size_t entries = makespan_plan_entries(report->plan), *entry_of = NULL;
    if (report->settings->command == TRANSFER) {
        entry_of = allocate(entries, sizeof *entry_of);
        for (size_t entry = 0; entry < entries; entry++)
            entry_of[makespan_get_count(report->plan, MAKESPAN_ENTRY_ROW, entry) - 1] = entry;
    }
    bool on_screen = isatty(fileno(output->stream));
    for (size_t i = 0; i < entries; i++) {
        write_entry(output->stream, report, entry_of ? entry_of[i] : i, i == 0);
        if (i % BLOCK_ROWS != 0)
            continue;
        output_check(output);
        if (!on_screen)
            progress_show("writing", i, "rows", (double)i / (double)entries);
    }
    release(entry_of);
}

bool sweep_has(const struct report *report, const struct key *key)
{
    return key->field == MAKESPAN_PLAN_MAKESPAN ||
           (report->suggested != NO_POINT &&
            makespan_plan_has(report->points[report->suggested], key->field));
}
