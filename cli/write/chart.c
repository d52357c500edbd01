/* A plan as lanes along time, or a sweep as a curve. */
#include <stdlib.h>

#include "schema.h"
#include "svg.h"

/* Past these, lanes are shared, and spans are averaged. */
enum { MOST_LANES = 32, MOST_SPANS = 500, MOST_DOTS = 200 };
enum { LANE_GAP = 4, TALL_LANE = 64, NARROW_LABELS = 110, WIDE_LABELS = 250, CURVE_HEIGHT = 280 };

static const struct text no_name = {"", ""};

static struct lane *add_lanes(struct svg *svg, size_t count, double height, bool binned)
{
    struct lane *lanes = allocate(count + 1, sizeof *lanes);
    for (size_t i = 0; i < count; i++, svg->y += height + LANE_GAP) {
        lanes[i] = (struct lane){.top = svg->y, .height = height, .binned = binned};
        buffer_print(
            &svg->body,
            "<rect class=\"track\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>\n",
            svg->left, svg->y, svg->right - svg->left, height);
    }
    return lanes;
}

static double lane_height(size_t lanes)
{
    return lanes <= 8 ? 24 : 18;
}

/* Things from 0 are dealt into lanes in order, as evenly as they go. */
static size_t first_in_lane(size_t lane, size_t things, size_t lanes)
{
    return (lane * things + lanes - 1) / lanes;
}

static size_t lane_size(size_t lane, size_t things, size_t lanes)
{
    return first_in_lane(lane + 1, things, lanes) - first_in_lane(lane, things, lanes);
}

static struct phrase lane_name(const char *one, const char *many, size_t lane, size_t things,
                               size_t lanes)
{
    size_t first = first_in_lane(lane, things, lanes) + 1, size = lane_size(lane, things, lanes);
    return size == 1 ? phrase("%s %zu", one, first)
                     : phrase("%s %zu-%zu", many, first, first + size - 1);
}

static void add_span(struct svg *svg, const struct report *report, struct lane *lane, size_t entry,
                     double share, const char *waiting, const char *working)
{
    struct span span = entry_span(report, report->plan, entry);
    struct text name = lane->binned ? no_name : entry_label(report, report->plan, entry);
    double times[] = {span.begin, span.ready, span.end};
    for (enum ink ink = INK_WAIT; ink <= INK_WORK; ink++)
        lane_add(svg, lane, ink, times[ink], times[ink + 1], share, name,
                 lane->binned ? ""
                              : phrase("%s from %s to %s", ink == INK_WAIT ? waiting : working,
                                       human_time(times[ink], is_timed(report)).text,
                                       human_time(times[ink + 1], is_timed(report)).text)
                                    .text);
    lane_caption(svg, lane, span.ready, span.end, share,
                 report->settings->command == FLEET ? text_of(working) : name);
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void draw_link_use(struct svg *svg, const struct report *report, bool binned)
{
    size_t entries = makespan_plan_entries(report->plan);
    double *begins = allocate(entries, sizeof *begins), *ends = allocate(entries, sizeof *ends);
    for (size_t entry = 0; entry < entries; entry++) {
        struct span span = entry_span(report, report->plan, entry);
        begins[entry] = span.ready;
        ends[entry] = span.end;
    }
    qsort(begins, entries, sizeof *begins, by_value);
    qsort(ends, entries, sizeof *ends, by_value);

    svg->y += 2 * LANE_GAP;
    struct lane *lane = add_lanes(svg, 1, TALL_LANE, binned);
    double file_share = option_of(report, OPTION_FILE_RATE) / option_of(report, OPTION_BANDWIDTH);
    double since = 0, share = 0, used = 0;
    for (size_t begun = 0, ended = 0; ended < entries;) {
        double now = begun < entries ? MIN(begins[begun], ends[ended]) : ends[ended];
        while (begun < entries && begins[begun] <= now)
            begun++;
        while (ended < entries && ends[ended] <= now)
            ended++;
        double next = MIN((double)(begun - ended) * (file_share > 0 ? file_share : 1), 1);
        if (next == share)
            continue;
        if (share > 0)
            lane_add(svg, lane, INK_OTHER, since, now, share, no_name,
                     binned ? "" : phrase("%s of the bandwidth", percentage(share).text).text);
        used += share * (now - since) / svg->high;
        since = now;
        share = next;
    }
    lane_finish(
        svg, lane, text_of("link use"),
        phrase("%s of the bandwidth on average; full height is all of it", percentage(used).text)
            .text);
}

static void draw_transfer(struct svg *svg, const struct report *report)
{
    const makespan_plan *plan = report->plan;
    size_t entries = makespan_plan_entries(plan), slots = 0;
    for (size_t entry = 0; entry < entries; entry++) {
        size_t slot = makespan_get_count(plan, MAKESPAN_ENTRY_SLOT, entry);
        slots = MAX(slots, slot);
    }
    size_t count = MIN(slots, MOST_LANES);
    bool binned = entries > MOST_SPANS || slots > count;
    if (binned)
        svg_note(
            svg,
            phrase("%s are aggregated: a lane's height is the share of its time spent each way.",
                   counted(entries, "file", "files").text)
                .text);
    svg_legend(svg,
               (const char *[]){report->settings->value[OPTION_LATENCY] > 0 ? "latency" : NULL,
                                "moving", "share of the bandwidth in use"},
               "makespan");
    svg->left = slots > count ? 160 : NARROW_LABELS;
    struct lane *lanes = add_lanes(svg, count, lane_height(count), binned);
    for (size_t entry = 0; entry < entries; entry++) {
        size_t slot = makespan_get_count(plan, MAKESPAN_ENTRY_SLOT, entry);
        if (slot == 0)
            continue;
        size_t lane = (slot - 1) * count / slots;
        double size = makespan_get_double(plan, MAKESPAN_ENTRY_SIZE, entry);
        add_span(svg, report, &lanes[lane], entry, 1 / (double)lane_size(lane, slots, count),
                 "latency", binned ? "" : phrase("%s, moving", human_amount(size, "B").text).text);
    }
    for (size_t lane = 0; lane < count; lane++)
        lane_finish(svg, &lanes[lane], text_of(lane_name("slot", "slots", lane, slots, count).text),
                    "one file at a time in each slot");
    draw_link_use(svg, report, binned);
}

/* The key comes first, so that these sort as doubles do. */
struct ranked {
    double key;
    size_t entry;
};

static void draw_grouped_fleet(struct svg *svg, const struct report *report, struct lane *lanes)
{
    const makespan_plan *plan = report->plan;
    size_t entries = makespan_plan_entries(plan);
    struct ranked *ranking = allocate(entries, sizeof *ranking);
    for (size_t entry = 0; entry < entries; entry++)
        ranking[entry] = (struct ranked){entry_span(report, plan, entry).ready, entry};
    qsort(ranking, entries, sizeof *ranking, by_value);
    for (size_t lane = 0; lane < MOST_LANES; lane++) {
        const struct ranked *first = ranking + first_in_lane(lane, entries, MOST_LANES);
        size_t size = lane_size(lane, entries, MOST_LANES);
        uint64_t machines = 0, tasks = 0;
        for (size_t i = 0; i < size; i++) {
            uint64_t count = makespan_get_count(plan, MAKESPAN_ENTRY_COUNT, first[i].entry);
            machines += count;
            tasks += count * makespan_get_count(plan, MAKESPAN_ENTRY_TASKS, first[i].entry);
        }
        for (size_t i = 0; i < size; i++)
            add_span(svg, report, &lanes[lane], first[i].entry,
                     makespan_get_double(plan, MAKESPAN_ENTRY_COUNT, first[i].entry) /
                         (double)machines,
                     "", "");
        struct phrase label = counted(machines, "machine", "machines");
        lane_finish(svg, &lanes[lane],
                    size == 1 ? entry_label(report, plan, first->entry) : text_of(label.text),
                    counted(tasks, "task", "tasks").text);
    }
}

static void draw_fleet(struct svg *svg, const struct report *report)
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
        struct text name = entry_label(report, plan, entry);
        labels[entry] =
            format_text("%s%.*s", machines > 1 ? counted(machines, "", "\u00d7 ").text : "",
                        (int)MIN(text_length(name), 1000), name.start);
        double needed = svg_text_width(labels[entry], LABEL_SIZE) + PAGE_MARGIN + 9;
        svg->left = MAX(svg->left, MIN(needed, WIDE_LABELS));
    }
    struct lane *lanes = add_lanes(svg, count, lane_height(count), entries > count);
    if (entries > count) {
        draw_grouped_fleet(svg, report, lanes);
        return;
    }
    for (size_t entry = 0; entry < entries; entry++) {
        struct phrase tasks =
            counted(makespan_get_count(plan, MAKESPAN_ENTRY_TASKS, entry), "task", "tasks");
        add_span(svg, report, &lanes[entry], entry, 1, "start-up", tasks.text);
        lane_finish(svg, &lanes[entry], text_of(labels[entry]), tasks.text);
    }
}

static void draw_batches(struct svg *svg, const struct report *report, const makespan_plan *plan,
                         bool binned)
{
    struct lane *lane = add_lanes(svg, 1, TALL_LANE, binned);
    enum ink ink = plan == report->plan ? INK_WORK : INK_OTHER;
    for (size_t entry = 0; entry < makespan_plan_entries(plan); entry++) {
        struct span span = entry_span(report, plan, entry);
        uint64_t repeat = makespan_get_count(plan, MAKESPAN_ENTRY_REPEAT, entry);
        double share = makespan_get_double(plan, MAKESPAN_ENTRY_LOAD, entry) /
                       option_of(report, OPTION_CAPACITY);
        struct phrase details = {""};
        if (!binned)
            details = phrase(
                "items %.*s%s, %s full, from %s to %s", QUOTED(entry_label(report, plan, entry)),
                repeat > 1
                    ? phrase(" and %s like it", counted(repeat - 1, "batch", "batches").text).text
                    : "",
                percentage(share).text, human_time(span.begin, is_timed(report)).text,
                human_time(span.end, is_timed(report)).text);
        lane_add(svg, lane, ink, span.begin, span.end, share, no_name, details.text);
        if (!binned && ink == INK_WORK)
            lane_caption(svg, lane, span.begin, span.end, share,
                         repeat > 1 ? text_of(counted(repeat, "", "batches").text)
                                    : entry_label(report, plan, entry));
    }
    lane_finish(svg, lane, text_of(plan == report->plan ? "best plan" : "greedy"),
                full_time(report, plan, MAKESPAN_PLAN_MAKESPAN).text);
    svg->y += LANE_GAP;
}

static void draw_batch(struct svg *svg, const struct report *report)
{
    size_t entries = makespan_plan_entries(report->plan);
    bool binned = MAX(entries, makespan_plan_entries(report->greedy)) > MOST_SPANS;
    svg_note(svg, binned ? "The batches are aggregated: height is how full they are on average."
                         : "A batch's width is its time, and its height is how full it is.");
    svg_legend(svg, (const char *[]){NULL, "best plan", "greedy filling"}, "makespan");
    svg->left = NARROW_LABELS;
    draw_batches(svg, report, report->plan, binned);
    draw_batches(svg, report, report->greedy, binned);
}

static void draw_plan(struct svg *svg, const struct report *report)
{
    static void (*const draw[])(struct svg *, const struct report *) = {
        [TRANSFER] = draw_transfer, [FLEET] = draw_fleet, [BATCH] = draw_batch};
    double makespan = total_of(report->plan, MAKESPAN_PLAN_MAKESPAN);
    svg->high = MAX(makespan, total_of(report->plan, MAKESPAN_PLAN_GREEDY));
    svg->high = svg->high > 0 ? svg->high : 1;
    draw[report->settings->command](svg, report);
    svg_marker(svg, makespan, svg->plot_top - LANE_GAP, svg->y);
    svg_axis(svg, svg->plot_top, is_timed(report), 0, "time");
}

static void draw_curve(struct svg *svg, const struct report *report, double scale)
{
    const struct settings *settings = report->settings;
    makespan_field measure = sweep_measure(settings);
    size_t count = settings->sweep_length;
    struct ranked *ranking = allocate(count, sizeof *ranking);
    for (size_t point = 0; point < count; point++)
        ranking[point] = (struct ranked){(double)settings->sweep[point] / (double)FIXED_ONE, point};
    qsort(ranking, count, sizeof *ranking, by_value);

    struct buffer line = {0};
    size_t line_at = svg->body.length;
    for (size_t i = 0; i < count; i++) {
        size_t point = ranking[i].entry;
        const makespan_plan *plan = report->points[point];
        double x = svg_x(svg, ranking[i].key), y = svg->y - total_of(plan, measure) * scale;
        bool feasible = makespan_plan_has(plan, measure), suggested = point == report->suggested;
        if (feasible)
            buffer_print(&line, "%c%.1f %.1f", line.length > 0 ? 'L' : 'M', x, y);
        if (i % (count / MOST_DOTS + 1) != 0 && !suggested)
            continue;
        buffer_print(&svg->body, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%d\">",
                     suggested  ? "wait"
                     : feasible ? "work"
                                : "other",
                     x, y,
                     suggested    ? 6
                     : count > 50 ? 2
                                  : 4);
        svg_tooltip(svg, text_of(fixed_text(settings->sweep[point]).text),
                    !feasible ? status_name(plan)
                    : measure == MAKESPAN_PLAN_TASKS
                        ? counted(makespan_get_count(plan, measure, 0), "task", "tasks").text
                        : full_time(report, plan, measure).text);
        buffer_print(&svg->body, "</circle>\n");
    }
    if (line.length == 0)
        return;
    char *dots = format_text("%s", svg->body.data + line_at);
    svg->body.length = line_at;
    buffer_print(&svg->body, "<path class=\"curve\" d=\"%s\"/>\n%s", line.data, dots);
}

static void draw_sweep(struct svg *svg, const struct report *report)
{
    const struct settings *settings = report->settings;
    makespan_field measure = sweep_measure(settings);
    bool timed = is_timed(report) && measure == MAKESPAN_PLAN_MAKESPAN, all_feasible = true;
    double most = 0;
    for (size_t point = 0; point < settings->sweep_length; point++) {
        most = MAX(most, total_of(report->points[point], measure));
        all_feasible = all_feasible && makespan_plan_has(report->points[point], measure);
    }
    svg_legend(svg,
               (const char *[]){"suggested", measure == MAKESPAN_PLAN_TASKS ? "tasks" : "makespan",
                                all_feasible ? NULL : "no plan"},
               NULL);
    svg->left = NARROW_LABELS;
    svg->high = option_of(report, settings->swept);
    svg->y += CURVE_HEIGHT;

    double step = svg_step(most > 0 ? most : 1, 6, timed);
    int steps = (int)(most / step) + 1;
    double scale = (CURVE_HEIGHT - 8) / (steps * step);
    for (int i = 0; i <= steps; i++) {
        double y = svg->y - i * step * scale;
        buffer_print(&svg->grid, "<path class=\"grid\" d=\"M%.1f %.1fH%.1f\"/>", svg->left, y,
                     svg->right);
        svg_label(svg, svg->left - 10, y + 4, "end", text_of(tick_text(i * step, most, timed).text),
                  svg->left - 14);
    }
    if (report->suggested != NO_POINT)
        svg_marker(svg, (double)settings->sweep[report->suggested] / (double)FIXED_ONE,
                   svg->plot_top + 8, svg->y);
    draw_curve(svg, report, scale);
    svg_axis(svg, svg->plot_top + 8, false, options[settings->swept].quantity == QUANTITY_COUNT,
             phrase("--%s", options[settings->swept].name).text);
}

void write_chart(const struct output *output, const struct report *report)
{
    struct svg svg;
    svg_begin(&svg, report);
    (report->plan ? draw_plan : draw_sweep)(&svg, report);
    svg_finish(&svg, output, report);
}
