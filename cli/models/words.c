#include "words.h"

static struct phrase sweep_headline(const struct report *report)
{
    const struct settings *settings = report->settings;
    const struct measure *measure = report->view->measure;
    const char *name = options[settings->swept].name;
    if (report->suggested == NO_POINT)
        return phrase("No value of --%s has a plan", name);
    const makespan_plan *plan = report->points[report->suggested];
    struct phrase result = measure->kind == KEY_COUNT
                               ? counted(makespan_get_count(plan, measure->field, 0), "", "")
                               : human_time(total_of(plan, measure->field), is_timed(report));
    return phrase("--%s %s is the smallest within 5%% of the %s: it %s %s", name,
                  fixed_text(settings->sweep[report->suggested]).text, measure->best, measure->verb,
                  result.text);
}

void describe_job(struct job *job)
{
    struct report *report = &job->report;
    report->view = job->model->view(job->settings);
    report->note_count = 0;
    if (!report->plan)
        report->headline = sweep_headline(report);
    job->model->describe(report);
}

void add_note(struct report *report, struct phrase note)
{
    if (report->note_count < MOST_NOTES)
        report->notes[report->note_count++] = note;
}

void add_clause(struct phrase *line, bool wanted, struct phrase clause)
{
    if (wanted)
        *line = phrase("%s%s%s", line->text, line->text[0] ? ", " : "", clause.text);
}

struct phrase option_time(const struct report *report, enum option option)
{
    return phrase("%s%s", fixed_text(report->settings->value[option]).text,
                  is_timed(report) ? " s" : "");
}

uint64_t option_count(const struct report *report, enum option option)
{
    return (uint64_t)(report->settings->value[option] / FIXED_ONE);
}

bool is_fixed(const struct report *report, enum option option)
{
    const struct settings *settings = report->settings;
    return settings->value[option] > 0 && !is_swept(settings, option);
}

struct phrase finish_time(const struct report *report)
{
    const makespan_plan *plan = report->plan;
    double seconds = total_of(plan, MAKESPAN_PLAN_MAKESPAN);
    struct phrase time = full_time(report, plan, MAKESPAN_PLAN_MAKESPAN);
    if (is_timed(report) && seconds >= 60)
        time = phrase("%s, about %s", time.text, human_time(seconds, true).text);
    return phrase("%s (%s)", time.text, status_name(plan));
}

struct phrase distance_to_bound(const struct report *report, const char *bound_name)
{
    double bound = total_of(report->plan, MAKESPAN_PLAN_LOWER_BOUND);
    double excess = total_of(report->plan, MAKESPAN_PLAN_MAKESPAN) - bound;
    return phrase("That is %s (%s) above the %s, %s.", human_time(excess, is_timed(report)).text,
                  percentage(excess / bound).text, bound_name,
                  full_time(report, report->plan, MAKESPAN_PLAN_LOWER_BOUND).text);
}
