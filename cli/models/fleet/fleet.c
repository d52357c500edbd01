/* fleet: its options and columns, and how they reach the library. */
#include "fleet.h"

#include "models/claim.h"
#include "models/load.h"
#include "models/words.h"

static void settle(struct settings *settings, struct place place)
{
    if (!is_set(settings, OPTION_TASKS) && !is_set(settings, OPTION_DEADLINE))
        refuse(place, "fleet needs --tasks M, --deadline TIME or both; see makespan fleet --help");
}

static makespan_error add_machines(makespan_problem *problem, const struct block *block)
{
    return makespan_add_machines(problem, block->rows, block->column[ROLE_STARTUP],
                                 block->column[ROLE_TASK_TIME], block->column[ROLE_REPEAT],
                                 block->column[ROLE_PRICE]);
}

static void load(struct job *job)
{
    struct reader *reader = reader_open(job->settings, job->paths[0], fleet_model.command.columns);
    pose_problems(job);
    set_in_all(job, MAKESPAN_OPT_PRICE_SCALE, 3600 * FIXED_ONE);
    load_rows(job, reader, &(struct loader){.keeps_names = true, .add = add_machines});
}

static const char *explain_no_plan(const struct job *job, struct place *place)
{
    const makespan_plan *plan = job->report.plan;
    (void)place;
    if (!makespan_plan_has(plan, MAKESPAN_PLAN_LOWER_BOUND))
        return format_text("%s; give a row a count above 0", makespan_plan_reason(plan));
    return format_text("%s; the earliest possible finish is %s", makespan_plan_reason(plan),
                       full_time(&job->report, plan, MAKESPAN_PLAN_LOWER_BOUND).text);
}

static void state(struct claim *claim)
{
    state_list(claim, &fleet_machines, "row");
}

static struct phrase distance(struct job *job)
{
    const struct report *report = &job->report;
    const makespan_plan *best = solve_summary(job);
    bool as_fast = strcmp(field_text(report->plan, MAKESPAN_PLAN_MAKESPAN, 0).text,
                          field_text(best, MAKESPAN_PLAN_MAKESPAN, 0).text) == 0;
    if (!as_fast && !is_set(job->settings, OPTION_DEADLINE))
        return distance_to_bound(report, "best");
    uint64_t tasks = makespan_get_count(best, MAKESPAN_PLAN_TASKS, 0);
    uint64_t machines = makespan_get_count(best, MAKESPAN_PLAN_MACHINES_USED, 0);
    return phrase("The best plan finishes %s in %s on %s.", counted(tasks, "task", "tasks").text,
                  plain_time(report, best, MAKESPAN_PLAN_MAKESPAN).text,
                  counted(machines, "machine", "machines").text);
}

const struct model fleet_model = {
    .command =
        {
            .name = "fleet",
            .arguments = "[FILE] [--tasks M] [--deadline TIME]",
            .summary = "Which machines finish equal tasks soonest?",
            .details = "FILE is a table with startup and task_time columns, and optionally name, "
                       "count and "
                       "price (per hour). Give --tasks, --deadline or both.",
            .example = "printf 'name,startup,task_time\\na,1,3\\nb,2,2\\nc,3,2\\n' | makespan "
                       "fleet --tasks "
                       "10 --max-machines 2",
            .most_arguments = 1,
            .groups = FOR_ALL | FOR_READING | FOR_PLANNING,
            .help =
                {
                    [OPTION_TASKS] = "Find the soonest finish of this many tasks",
                    [OPTION_MAX_MACHINES] = "The most machines to use",
                    [OPTION_DEADLINE] =
                        "With --tasks, find the fewest machines; alone, the most tasks",
                },
            .columns = {[ROLE_NAME] = OPTIONAL,
                        [ROLE_STARTUP] = NEEDED,
                        [ROLE_TASK_TIME] = NEEDED,
                        [ROLE_REPEAT] = OPTIONAL,
                        [ROLE_PRICE] = OPTIONAL},
            .settle = settle,
        },
    .library = MAKESPAN_FLEET,
    .load = load,
    .view = fleet_view,
    .explain_no_plan = explain_no_plan,
    .describe = describe_fleet,
    .state = state,
    .distance = distance,
};
