/* A plan as lanes along time, or a sweep as a curve. */
#include "lanes.h"

enum { MOST_DOTS = 200 };

/* In pixels. */
#define CURVE_HEIGHT 280

static const char range_name[] = "forecast: 8 runs in 10";

/* A lane of its own, under the plan's. */
static void draw_range(struct svg *svg, const struct report *report, const struct range *range)
{
    struct lane *lane = add_lanes(svg, 1, lane_height(1), false);
    struct phrase details = phrase(
        "likely %s, and from %s to %s in eight runs of ten", likely_time(report, range->p50).text,
        likely_time(report, range->p10).text, likely_time(report, range->p90).text);
    lane_add(svg, lane, INK_RANGE, range->p10, range->p90, 1, text_of(""), details.text);
    buffer_print(&svg->body, "<path class=\"likely\" d=\"M%.1f %.1fv%.1f\"/>\n",
                 svg_x(svg, range->p50), lane->top, lane->height);
    lane_finish(svg, lane, text_of("forecast"), details.text);
    svg_legend_add(svg, INK_RANGE, range_name);
}

static void draw_plan(struct svg *svg, const struct report *report)
{
    double makespan = total_of(report->plan, MAKESPAN_PLAN_MAKESPAN);
    const struct range *range = range_at(report, 0);
    svg->high = makespan > 0 ? MAX(makespan, range ? range->p90 : 0) : 1;
    svg->left = NARROW_LABELS;
    report->view->draw(svg, report);
    if (range)
        draw_range(svg, report, range);
    svg_marker(svg, makespan, svg->plot_top - LANE_GAP, svg->y);
    const struct measure *measure = report->view->measure;
    bool counts = measure->field == MAKESPAN_PLAN_MAKESPAN && measure->kind == KEY_COUNT;
    svg_axis(svg, svg->plot_top, is_timed(report), counts, counts ? measure->name : "time");
}

static void add_to_path(struct buffer *path, double x, double y)
{
    buffer_print(path, "%c%.1f %.1f", path->length > 0 ? 'L' : 'M', x, y);
}

/* The band goes out along p90 and back along p10. */
static void draw_band(struct svg *svg, const struct report *report, const struct ranked *ranking,
                      double scale)
{
    size_t count = report->settings->sweep_length;
    struct buffer band = {0}, line = {0};
    for (size_t i = 0; i < 2 * count; i++) {
        const struct ranked *point = &ranking[i < count ? i : 2 * count - 1 - i];
        const struct range *range = range_at(report, point->index);
        if (range)
            add_to_path(&band, svg_x(svg, point->key),
                        svg->y - (i < count ? range->p90 : range->p10) * scale);
        if (range && i < count)
            add_to_path(&line, svg_x(svg, point->key), svg->y - range->p50 * scale);
    }
    if (band.length == 0)
        return;
    buffer_print(&svg->body, "<path class=\"range\" d=\"%sz\"/><path class=\"likely\" d=\"%s\"/>\n",
                 band.data, line.data);
    svg_legend_add(svg, INK_RANGE, range_name);
}

static void draw_curve(struct svg *svg, const struct report *report, double scale)
{
    const struct settings *settings = report->settings;
    makespan_field measure = report->view->measure->field;
    size_t count = settings->sweep_length;
    struct ranked *ranking = allocate(count, sizeof *ranking);
    for (size_t point = 0; point < count; point++)
        ranking[point] = (struct ranked){to_double(settings->sweep[point]), point};
    sort_ranking(ranking, count);
    draw_band(svg, report, ranking, scale);

    struct buffer line = {0};
    size_t line_at = svg->body.length;
    for (size_t i = 0; i < count; i++) {
        size_t point = ranking[i].index;
        const makespan_plan *plan = report->points[point];
        double x = svg_x(svg, ranking[i].key), y = svg->y - total_of(plan, measure) * scale;
        bool feasible = makespan_plan_has(plan, measure), suggested = point == report->suggested;
        if (feasible)
            add_to_path(&line, x, y);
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
        svg_tooltip(svg, text_of(swept_value(report, point).text),
                    feasible ? measure_text(report, plan).text : status_name(plan));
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
    makespan_field measure = report->view->measure->field;
    bool timed = is_timed(report) && report->view->measure->kind == KEY_TIME, all_feasible = true;
    double most = 0;
    for (size_t point = 0; point < settings->sweep_length; point++) {
        most = MAX(most, total_of(report->points[point], measure));
        most = MAX(most, range_at(report, point) ? range_at(report, point)->p90 : 0);
        all_feasible = all_feasible && makespan_plan_has(report->points[point], measure);
    }
    svg_legend(
        svg,
        (const char *[]){"suggested", report->view->measure->name, all_feasible ? NULL : "no plan"},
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
        svg_marker(svg, to_double(settings->sweep[report->suggested]), svg->plot_top + 8, svg->y);
    draw_curve(svg, report, scale);
    enum quantity swept = options[settings->swept].quantity;
    svg_axis(svg, svg->plot_top + 8, swept == QUANTITY_TIME && is_timed(report),
             swept == QUANTITY_COUNT, phrase("--%s", options[settings->swept].name).text);
}

void write_chart(const struct output *output, const struct report *report)
{
    struct svg svg;
    svg_begin(&svg, report);
    (report->plan ? draw_plan : draw_sweep)(&svg, report);
    svg_finish(&svg, output, report);
}
