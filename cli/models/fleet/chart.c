/* A lane for each kind of machine. */
#include "fleet.h"
#include "write/lanes.h"

static void draw_grouped_fleet(struct svg *svg, const struct report *report, struct lane *lanes)
{
    const makespan_plan *plan = report->plan;
    size_t entries = makespan_plan_entries(plan);
    struct ranked *ranking = allocate(entries, sizeof *ranking);
    for (size_t entry = 0; entry < entries; entry++)
        ranking[entry] = (struct ranked){machine_span(plan, entry).ready, entry};
    sort_ranking(ranking, entries);
    for (size_t lane = 0; lane < MOST_LANES; lane++) {
        const struct ranked *first = ranking + first_in_lane(lane, entries, MOST_LANES);
        size_t size = lane_size(lane, entries, MOST_LANES);
        uint64_t machines = 0, tasks = 0;
        for (size_t i = 0; i < size; i++) {
            uint64_t count = makespan_get_count(plan, MAKESPAN_ENTRY_COUNT, first[i].index);
            machines += count;
            tasks += count * makespan_get_count(plan, MAKESPAN_ENTRY_TASKS, first[i].index);
        }
        for (size_t i = 0; i < size; i++)
            lane_add_span(svg, report, &lanes[lane], machine_span(plan, first[i].index),
                          makespan_get_double(plan, MAKESPAN_ENTRY_COUNT, first[i].index) /
                              (double)machines,
                          text_of(""), "");
        struct phrase label = counted(machines, "machine", "machines");
        lane_finish(svg, &lanes[lane],
                    size == 1 ? entry_label(report, first->index) : text_of(label.text),
                    counted(tasks, "task", "tasks").text);
    }
}

void draw_fleet(struct svg *svg, const struct report *report)
{
    const makespan_plan *plan = report->plan;
    size_t entries = makespan_plan_entries(plan), count = MIN(entries, MOST_LANES);
    if (entries > count)
        svg_note(
            svg,
            phrase(
                "%s are aggregated by start-up time: a lane's height is the share of its machines.",
                counted(entries, "row", "rows").text)
                .text);
    svg_legend(svg, (const char *[]){"start-up", "work", NULL}, "makespan");

    char *labels[MOST_LANES];
    svg->left = entries > count ? WIDE_LABELS - 60 : NARROW_LABELS;
    for (size_t entry = 0; entries == count && entry < entries; entry++) {
        uint64_t machines = makespan_get_count(plan, MAKESPAN_ENTRY_COUNT, entry);
        struct text name = entry_label(report, entry);
        labels[entry] =
            format_text("%s%.*s", machines > 1 ? counted(machines, "", "\u00d7 ").text : "",
                        (int)MIN(text_length(name), 1000), name.start);
        make_room_for_label(svg, labels[entry]);
    }
    struct lane *lanes = add_lanes(svg, count, lane_height(count), entries > count);
    if (entries > count) {
        draw_grouped_fleet(svg, report, lanes);
        return;
    }
    for (size_t entry = 0; entry < entries; entry++) {
        struct phrase tasks =
            counted(makespan_get_count(plan, MAKESPAN_ENTRY_TASKS, entry), "task", "tasks");
        struct span span = machine_span(plan, entry);
        lane_add_span(svg, report, &lanes[entry], span, 1, entry_label(report, entry), tasks.text);
        lane_caption(svg, &lanes[entry], span.ready, span.end, 1, text_of(tasks.text));
        lane_finish(svg, &lanes[entry], text_of(labels[entry]), tasks.text);
    }
}
