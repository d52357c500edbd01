/* A fleet's sentences, table and keys. */
#include "fleet.h"
#include "models/words.h"
#include "write/grid.h"

static struct phrase problem_line(const struct report *report)
{
    const struct settings *settings = report->settings;
    struct phrase line = {""};
    add_clause(&line, is_set(settings, OPTION_TASKS),
               counted(option_count(report, OPTION_TASKS), "task", "tasks"));
    add_clause(
        &line, is_fixed(report, OPTION_MAX_MACHINES),
        phrase("at most %s",
               counted(option_count(report, OPTION_MAX_MACHINES), "machine", "machines").text));
    add_clause(&line, is_set(settings, OPTION_DEADLINE) && !is_swept(settings, OPTION_DEADLINE),
               phrase("deadline %s", option_time(report, OPTION_DEADLINE).text));
    if (report->plan && makespan_plan_has(report->plan, MAKESPAN_PLAN_COST))
        add_clause(
            &line, true,
            phrase("cost %s", plain_cost(report, total_of(report->plan, MAKESPAN_PLAN_COST)).text));
    return line;
}

void describe_fleet(struct report *report)
{
    const makespan_plan *plan = report->plan;
    add_note(report, problem_line(report));
    if (!plan)
        return;
    struct phrase tasks =
        counted(makespan_get_count(plan, MAKESPAN_PLAN_TASKS, 0), "task ", "tasks ");
    report->headline =
        phrase("Finishes %sin %s on %s of %s",
               is_set(report->settings, OPTION_TASKS) ? "" : tasks.text, finish_time(report).text,
               counted(makespan_get_count(plan, MAKESPAN_PLAN_MACHINES_USED, 0), "", "").text,
               counted(report->input->population, "machine", "machines").text);
    add_clause(&report->headline, true, time_standing(report));
}

struct span machine_span(const makespan_plan *plan, size_t entry)
{
    return (struct span){0, makespan_get_double(plan, MAKESPAN_ENTRY_START, entry),
                         makespan_get_double(plan, MAKESPAN_ENTRY_FINISH, entry)};
}

static void tabulate(struct grid *grid, const struct report *report, const size_t *entries,
                     size_t count)
{
    const makespan_plan *plan = report->plan;
    bool has_counts = has_repeats(plan, MAKESPAN_ENTRY_COUNT);
    for (const size_t *entry = entries; entry < entries + count; entry++) {
        grid_begin_row(grid, entry_label(report, *entry), machine_span(plan, *entry));
        if (has_counts)
            grid_add(grid, "count", field_text(plan, MAKESPAN_ENTRY_COUNT, *entry).text);
        grid_add(grid, "tasks", field_text(plan, MAKESPAN_ENTRY_TASKS, *entry).text);
        grid_add(grid, "finish",
                 cell_text(report, plan, MAKESPAN_ENTRY_FINISH, KEY_TIME, *entry).text);
    }
}

static const struct key machine_keys[] = {
    KEY("row", ENTRY_ROW, COUNT),      KEY("name", ENTRY_ROW, TEXT),
    KEY("count", ENTRY_COUNT, COUNT),  KEY("tasks", ENTRY_TASKS, COUNT),
    KEY("finish", ENTRY_FINISH, TIME), {0},
};

const struct list fleet_machines = {"machines", .keys = machine_keys};

static const struct key totals[] = {
    KEY("machines_used", PLAN_MACHINES_USED, COUNT),
    KEY("tasks", PLAN_TASKS, COUNT),
    KEY("machine_time", PLAN_MACHINE_TIME, TIME),
    KEY("cost", PLAN_COST, MONEY),
    {0},
};

const struct view *fleet_view(const struct settings *settings)
{
    static const struct measure by_tasks = {MAKESPAN_PLAN_TASKS, KEY_COUNT, true, "tasks",
                                            "most tasks",        "finishes"};
    bool has_tasks = is_set(settings, OPTION_TASKS);
    const struct key sweep_keys[] = {
        SWEEP_KEY("makespan", PLAN_MAKESPAN, TIME, "makespan"),
        SWEEP_KEY("machines_used", PLAN_MACHINES_USED, COUNT, "used"),
        SWEEP_KEY("tasks", PLAN_TASKS, COUNT, has_tasks ? NULL : "tasks"),
        SWEEP_KEY("machine_time", PLAN_MACHINE_TIME, TIME, "machine time"),
        SWEEP_KEY("cost", PLAN_COST, MONEY, "cost"),
        {0},
    };
    struct view view = {
        .totals = totals,
        .sweep_keys = duplicate(sweep_keys, sizeof sweep_keys),
        .measure = has_tasks ? &by_makespan : &by_tasks,
        .json = {&fleet_machines},
        .csv = &fleet_machines,
        .entry_word = "machine",
        .waiting_word = "start-up",
        .working_word = "work",
        .tabulate = tabulate,
        .draw = draw_fleet,
    };
    return duplicate(&view, sizeof view);
}
