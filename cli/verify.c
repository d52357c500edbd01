/* The verify command. */
#include <inttypes.h>

#include "commands.h"
#include "progress.h"
#include "read/saved_plan.h"
#include "schema.h"
#include "write/report.h"
#include "write/terminal.h"

/* A valid plan that is not the best: how far it is from that. */
static struct phrase distance(const struct report *report, makespan_problem *problem)
{
    const makespan_plan *verdict = report->plan;
    const struct settings *settings = report->settings;
    if (settings->command == FLEET) {
        const makespan_plan *best = solve_problem(problem, report->input->file);
        struct phrase own = field_text(verdict, MAKESPAN_PLAN_MAKESPAN, 0);
        if (is_set(settings, OPTION_DEADLINE) ||
            strcmp(own.text, field_text(best, MAKESPAN_PLAN_MAKESPAN, 0).text) == 0)
            return phrase(
                "The best plan finishes %s in %s on %s.",
                counted(makespan_get_count(best, MAKESPAN_PLAN_TASKS, 0), "task", "tasks").text,
                full_time(report, best, MAKESPAN_PLAN_MAKESPAN).text,
                counted(makespan_get_count(best, MAKESPAN_PLAN_MACHINES_USED, 0), "machine",
                        "machines")
                    .text);
    }
    double bound = total_of(verdict, MAKESPAN_PLAN_LOWER_BOUND);
    double excess = total_of(verdict, MAKESPAN_PLAN_MAKESPAN) - bound;
    return phrase("That is %s (%s) above the %s, %s.", human_time(excess, is_timed(report)).text,
                  percentage(excess / bound).text,
                  settings->command == TRANSFER ? "lower bound" : "best",
                  full_time(report, verdict, MAKESPAN_PLAN_LOWER_BOUND).text);
}

static void write_verdict(const struct output *output, const struct report *report,
                          makespan_problem *problem)
{
    struct terminal terminal = terminal_for(output->stream);
    write_wrapped(&terminal, phrase("The plan is valid. %s", headline(report).text).text, 0);
    if (makespan_plan_status(report->plan) != MAKESPAN_OPTIMAL)
        write_wrapped(&terminal, distance(report, problem).text, 0);
}

void run_verify(struct settings *settings)
{
    const char *plan_path = settings->arguments[0], *path = settings->arguments[1];
    if (!plan_path)
        refuse(NOWHERE, "verify needs a plan; usage: makespan verify %s",
               commands[VERIFY].arguments);
    if (is_standard(plan_path) && is_standard(path))
        refuse(NOWHERE, "the plan and its input cannot both be standard input; name a file");
    enum format format = output_format(settings);
    require_input(settings, path);
    output_protect(settings->text[OPTION_OUTPUT], plan_path, "the plan");
    output_protect(settings->text[OPTION_OUTPUT], path, "the input");
    struct output *output = output_open(settings->text[OPTION_OUTPUT]);

    struct saved_plan *saved = allocate(1, sizeof *saved);
    read_saved_plan(saved, plan_path, settings);
    struct reader *reader = reader_open(&saved->settings, path);
    makespan_problem *problem = pose_problem(reader, MAKESPAN_DETAIL_PLAN);
    follow_progress(problem, "checking");
    struct input input;
    load_rows(reader, &problem, 1, MAKESPAN_DETAIL_PLAN, &input);

    makespan_plan *verdict;
    require_success(makespan_verify_claim(problem, make_claim(saved, &input), &verdict), problem,
                    saved->place);
    keep_plan(verdict);
    if (makespan_plan_status(verdict) == MAKESPAN_REJECTED)
        fail(NO_PLAN, saved->place, "rejected: %s", makespan_plan_reason(verdict));
    if (saved->rejection)
        fail(NO_PLAN, saved->place, "rejected: %s", saved->rejection);

    saved->settings.text[OPTION_SUMMARY] = "";
    struct report report = {.settings = &saved->settings, .input = &input, .plan = verdict};
    progress_clear();
    if (format == FORMAT_TEXT)
        write_verdict(output, &report, problem);
    else
        write_report(output, &report, format);
    output_commit();
}
