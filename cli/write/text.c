#include "grid.h"
#include "rows.h"

/* A plan with more rows than this shows only so many at each end. */
enum { LONGEST_PLAN = 30, ROWS_AT_EACH_END = 10 };

static struct phrase time_at(const struct report *report, const makespan_plan *plan,
                             makespan_field field, size_t entry)
{
    if (!makespan_plan_has(plan, field))
        return phrase("-");
    struct phrase exact = field_text(plan, field, entry);
    if (!is_timed(report) && !strchr(exact.text, '.'))
        return exact;
    return human_time(makespan_get_double(plan, field, entry), is_timed(report));
}

static bool has_repeats(const makespan_plan *plan, makespan_field field)
{
    for (size_t entry = 0; entry < makespan_plan_entries(plan); entry++)
        if (makespan_get_count(plan, field, entry) > 1)
            return true;
    return false;
}

static void add_entry(struct grid *grid, const struct report *report, size_t entry, bool repeats)
{
    const makespan_plan *plan = report->plan;
    enum command model = report->settings->command;
    struct span span = entry_span(report, plan, entry);
    grid_begin_row(grid, entry_label(report, plan, entry), span);
    if (model == TRANSFER)
        grid_add(grid, "size",
                 human_amount(makespan_get_double(plan, MAKESPAN_ENTRY_SIZE, entry), "B").text);
    if (model == FLEET && repeats)
        grid_add(grid, "count", field_text(plan, MAKESPAN_ENTRY_COUNT, entry).text);
    if (model == FLEET)
        grid_add(grid, "tasks", field_text(plan, MAKESPAN_ENTRY_TASKS, entry).text);
    if (model == BATCH && repeats)
        grid_add(grid, "repeat", field_text(plan, MAKESPAN_ENTRY_REPEAT, entry).text);
    if (model == BATCH) {
        double takes = makespan_get_double(plan, MAKESPAN_ENTRY_FINISH, entry) - span.begin;
        if (makespan_get_count(plan, MAKESPAN_ENTRY_REPEAT, entry) > 1)
            takes =
                (span.end - span.begin) / makespan_get_double(plan, MAKESPAN_ENTRY_REPEAT, entry);
        grid_add(grid, "weight", field_text(plan, MAKESPAN_ENTRY_WEIGHT, entry).text);
        grid_add(grid, "takes", human_time(takes, is_timed(report)).text);
    }
    if (model == TRANSFER)
        grid_add(grid, "start", time_at(report, plan, MAKESPAN_ENTRY_START, entry).text);
    if (model != BATCH || !repeats)
        grid_add(grid, "finish", time_at(report, plan, MAKESPAN_ENTRY_FINISH, entry).text);
}

static struct grid *new_grid(const struct terminal *terminal)
{
    struct grid *grid = allocate(1, sizeof *grid);
    grid->terminal = terminal;
    return grid;
}

static void write_rest(const struct terminal *terminal, size_t shown, size_t all)
{
    if (shown < all)
        write_wrapped(terminal,
                      phrase("%zu of %s shown. For all of them, use --format csv or json.", shown,
                             counted(all, "row", "rows").text)
                          .text,
                      0);
}

static void write_plan(const struct terminal *terminal, const struct report *report)
{
    static const char *const words[][3] = {
        [TRANSFER] = {"file", "latency", "moving"},
        [FLEET] = {"machine", "start-up", "work"},
        [BATCH] = {"items", "set-up", "work"},
    };
    const makespan_plan *plan = report->plan;
    enum command model = report->settings->command;
    size_t entries = makespan_plan_entries(plan);
    bool repeats = has_repeats(plan, model == FLEET ? MAKESPAN_ENTRY_COUNT : MAKESPAN_ENTRY_REPEAT);
    struct grid *grid = new_grid(terminal);
    grid->axis_end = total_of(plan, MAKESPAN_PLAN_MAKESPAN);
    grid->axis_label = time_at(report, plan, MAKESPAN_PLAN_MAKESPAN, 0);
    for (size_t entry = 0; entry < entries; entry++) {
        if (entries > LONGEST_PLAN && entry == ROWS_AT_EACH_END) {
            entry = entries - ROWS_AT_EACH_END;
            grid->gap_before = grid->rows + 1;
        }
        add_entry(grid, report, entry, repeats);
    }
    size_t shown = grid->rows;
    fputc('\n', terminal->stream);
    bool waits = grid_write(grid, words[model][0]);
    if (waits || shown < entries)
        fputc('\n', terminal->stream);
    if (waits)
        fprintf(terminal->stream, "%s %s  %s %s\n", grid_mark(terminal, false), words[model][1],
                grid_mark(terminal, true), words[model][2]);
    write_rest(terminal, shown, entries);
}

static void add_point(struct grid *grid, const struct report *report, size_t point)
{
    const struct settings *settings = report->settings;
    const makespan_plan *plan = report->points[point];
    struct phrase label = phrase("%s%s", fixed_text(settings->sweep[point]).text,
                                 point == report->suggested ? " *" : "");
    grid_begin_row(grid, text_of(label.text),
                   (struct span){0, 0, total_of(plan, sweep_measure(settings))});
    grid_add(grid, "status", status_name(plan));
    for (const struct key *key = schemas[settings->command].sweep_keys; key->name; key++) {
        if (!sweep_has(report, key) ||
            (key->field == MAKESPAN_PLAN_TASKS && is_set(settings, OPTION_TASKS)))
            continue;
        struct phrase cell = time_at(report, plan, key->field, 0);
        if (makespan_plan_has(plan, key->field) && key->is_count)
            cell = field_text(plan, key->field, 0);
        if (makespan_plan_has(plan, key->field) && key->field == MAKESPAN_PLAN_COST)
            cell = human_time(total_of(plan, key->field), false);
        grid_add(grid,
                 key->field == MAKESPAN_PLAN_MACHINES_USED  ? "used"
                 : key->field == MAKESPAN_PLAN_MACHINE_TIME ? "machine time"
                                                            : key->name,
                 cell.text);
    }
}

/* A long sweep shows evenly spaced values, the last, and the suggested one. */
static void write_sweep(const struct terminal *terminal, const struct report *report)
{
    const struct settings *settings = report->settings;
    size_t points = settings->sweep_length;
    size_t stride = points <= GRID_ROWS ? 1 : points / (GRID_ROWS / 4);
    struct grid *grid = new_grid(terminal);
    for (size_t point = 0; point < points; point++) {
        double measure = total_of(report->points[point], sweep_measure(settings));
        grid->axis_end = MAX(grid->axis_end, measure);
        if (point % stride == 0 || point + 1 == points || point == report->suggested)
            add_point(grid, report, point);
    }
    grid->axis_label = human_time(grid->axis_end, is_timed(report) && sweep_measure(settings) ==
                                                                          MAKESPAN_PLAN_MAKESPAN);
    size_t shown = grid->rows;
    fputc('\n', terminal->stream);
    grid_write(grid, options[settings->swept].name);
    fputs(shown < points ? "\n" : "", terminal->stream);
    write_rest(terminal, shown, points);
}

void write_text(const struct output *output, const struct report *report)
{
    struct terminal terminal = terminal_for(output->stream);
    fputs(terminal.colour ? "\033[1m" : "", terminal.stream);
    write_wrapped(&terminal, headline(report).text, 0);
    fputs(terminal.colour ? "\033[0m" : "", terminal.stream);
    write_wrapped(&terminal, problem_line(report).text, 0);
    if (remark(report).text[0])
        write_wrapped(&terminal, remark(report).text, 0);
    if (!report->plan)
        write_sweep(&terminal, report);
    else if (!is_set(report->settings, OPTION_SUMMARY) && makespan_plan_entries(report->plan) > 0)
        write_plan(&terminal, report);
}
