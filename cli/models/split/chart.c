/* A lane for each machine, with its tasks one after another. */
#include "split.h"
#include "write/lanes.h"

struct drawing {
    struct svg *svg;
    const struct report *report;
    double narrowest; /* the least time that a task needs to be drawn on its own */
};

static double member_time(const struct report *report, makespan_field field, size_t member)
{
    return makespan_get_double(report->plan, field, member);
}

static struct span span_of(const struct report *report, size_t first, size_t last)
{
    double start = member_time(report, MAKESPAN_MEMBER_START, first);
    return (struct span){start, start, member_time(report, MAKESPAN_MEMBER_FINISH, last)};
}

static bool is_short(const struct drawing *drawing, size_t member)
{
    struct span span = span_of(drawing->report, member, member);
    return span.end - span.begin < drawing->narrowest;
}

/* Short tasks that follow one another are drawn as one bar. */
static void draw_tasks(const struct drawing *drawing, struct lane *lane, size_t first, size_t end)
{
    const struct report *report = drawing->report;
    for (size_t last = first; first < end; first = ++last) {
        while (last + 1 < end && is_short(drawing, first) && is_short(drawing, last + 1))
            last++;
        struct span span = span_of(report, first, last);
        struct phrase several = counted(last - first + 1, "", "tasks");
        struct text name =
            last > first ? text_of(several.text)
                         : row_name(report->input,
                                    makespan_get_count(report->plan, MAKESPAN_MEMBER_ROW, first));
        lane_add_span(drawing->svg, report, lane, span, 1, name, "work");
        lane_caption(drawing->svg, lane, span.begin, span.end, 1, name);
    }
}

static void draw_machines(struct svg *svg, const struct report *report)
{
    const makespan_plan *plan = report->plan;
    size_t entries = makespan_plan_entries(plan), member = 0;
    bool many = makespan_plan_members(plan) > MOST_SPANS;
    struct drawing drawing = {svg, report,
                              many ? svg->high * (double)entries / (double)MOST_SPANS : 0};
    char *labels[MOST_LANES];
    for (size_t entry = 0; entry < entries; entry++) {
        labels[entry] = format_text("machine %s", machine_label(report, entry).text);
        make_room_for_label(svg, labels[entry]);
    }
    struct lane *lanes = add_lanes(svg, entries, lane_height(entries), false);
    for (size_t entry = 0; entry < entries; member += tasks_on(plan, entry++)) {
        double ready = machine_span(plan, entry).ready;
        struct text label = text_of(labels[entry]);
        lane_add_span(svg, report, &lanes[entry], (struct span){0, ready, ready}, 1, label, "");
        draw_tasks(&drawing, &lanes[entry], member, member + tasks_on(plan, entry));
        lane_finish(svg, &lanes[entry], label,
                    counted(tasks_on(plan, entry), "task", "tasks").text);
    }
}

static void draw_shared_lanes(struct svg *svg, const struct report *report)
{
    const makespan_plan *plan = report->plan;
    size_t entries = makespan_plan_entries(plan);
    svg->left = WIDE_LABELS - 60;
    struct lane *lanes = add_lanes(svg, MOST_LANES, lane_height(MOST_LANES), true);
    for (size_t lane = 0; lane < MOST_LANES; lane++) {
        size_t first = first_in_lane(lane, entries, MOST_LANES);
        size_t size = lane_size(lane, entries, MOST_LANES);
        uint64_t tasks = 0;
        for (size_t entry = first; entry < first + size; entry++) {
            lane_add_span(svg, report, &lanes[lane], machine_span(plan, entry), 1 / (double)size,
                          text_of(""), "");
            tasks += tasks_on(plan, entry);
        }
        struct phrase label =
            size == 1
                ? phrase("machine %s", machine_label(report, first).text)
                : phrase("machines %s-%s", field_text(plan, MAKESPAN_ENTRY_MACHINE, first).text,
                         field_text(plan, MAKESPAN_ENTRY_MACHINE, first + size - 1).text);
        lane_finish(svg, &lanes[lane], text_of(label.text), counted(tasks, "task", "tasks").text);
    }
}

void draw_split(struct svg *svg, const struct report *report)
{
    size_t entries = makespan_plan_entries(report->plan);
    bool starts_up = false;
    for (size_t entry = 0; entry < entries; entry++)
        starts_up = starts_up || machine_span(report->plan, entry).ready > 0;
    if (entries > MOST_LANES)
        svg_note(svg, phrase("%s are aggregated: a lane's height is the share of its machines.",
                             counted(entries, "machine", "machines").text)
                          .text);
    else if (makespan_plan_members(report->plan) > MOST_SPANS)
        svg_note(svg, "Short tasks that follow one another are aggregated into one bar.");
    svg_legend(svg, (const char *[]){starts_up ? "start-up" : NULL, "work", NULL}, "makespan");
    (entries > MOST_LANES ? draw_shared_lanes : draw_machines)(svg, report);
}
