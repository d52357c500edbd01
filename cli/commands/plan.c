/* A model's command: a plan, or a sweep. */
#include "base/progress.h"
#include "commands.h"
#include "models/job.h"
#include "models/words.h"

static size_t suggest(const struct settings *settings, const struct measure *measure,
                      makespan_plan *const *points)
{
    makespan_field field = measure->field;
    int sign = measure->more_is_better ? -1 : 1;
    const makespan_plan *best = NULL;
    for (size_t i = 0; i < settings->sweep_length; i++)
        if (makespan_plan_has(points[i], field) &&
            (!best || sign * compare_plans(field, points[i], 1, best, 1) < 0))
            best = points[i];
    size_t suggested = NO_POINT;
    for (size_t i = 0; i < settings->sweep_length; i++)
        if (makespan_plan_has(points[i], field) &&
            (suggested == NO_POINT || settings->sweep[i] < settings->sweep[suggested]) &&
            sign * compare_plans(field, points[i], 100, best, (unsigned)(100 + 5 * sign)) <= 0)
            suggested = i;
    return suggested;
}

static void notice_sensitivity(const makespan_plan *plan, const char *file, bool *told)
{
    if (*told || !makespan_get_count(plan, MAKESPAN_PLAN_SENSITIVE, 0))
        return;
    *told = true;
    notice((struct place){file, 0},
           "this queue magnifies any rounding, so its times are exact only "
           "for latencies that differ from yours by under 1e-20 s");
}

static void solve_sweep(struct job *job)
{
    const struct settings *settings = job->settings;
    size_t length = settings->sweep_length;
    makespan_plan **points = allocate(length, sizeof(makespan_plan *));
    bool told = false;
    for (size_t i = 0; i < length; i++) {
        progress_show("sweeping", i, "values", (double)i / (double)length);
        if (!job->model->streams)
            pose_option(job, job->problems[0], settings->swept, settings->sweep[i]);
        points[i] = solve_problem(job, job->problems[i % job->problem_count]);
        notice_sensitivity(points[i], job->input.file, &told);
    }
    job->report.points = points;
    job->report.suggested = suggest(settings, job->model->view(settings)->measure, points);
}

static void solve_once(struct job *job)
{
    const struct model *model = job->model;
    const makespan_plan *plan = job->report.plan = solve_problem(job, job->problems[0]);
    struct place place = {job->input.file, 0};
    if (makespan_plan_status(plan) == MAKESPAN_INFEASIBLE) {
        const char *reason = model->explain_no_plan ? model->explain_no_plan(job, &place)
                                                    : makespan_plan_reason(plan);
        fail(NO_PLAN, place, "%s", reason);
    }
    notice_sensitivity(plan, job->input.file, &(bool){false});
    if (model->compare && (job->format == FORMAT_TEXT || is_set(job->settings, OPTION_CHART)))
        model->compare(job);
}

void run_model(struct settings *settings)
{
    const char *path = settings->arguments[0], *output_path = settings->text[OPTION_OUTPUT];
    const char *chart_path = settings->text[OPTION_CHART];
    enum format format = output_format(settings);
    require_input(settings, path);
    output_protect(output_path, path, "the input");
    output_protect(chart_path, path, "the input");
    if (output_path)
        output_protect(chart_path, output_path, "the output of -o");
    const char *extension = chart_path ? strrchr(chart_path, '.') : NULL;
    if (extension && find_word(text_of(extension), ".png|.pdf|.jpg|.jpeg|.gif|.csv|.json"))
        refuse((struct place){chart_path, 0},
               "--chart writes SVG; give it a name that ends in .svg");
    struct output *output = output_open(output_path);
    struct output *chart = chart_path ? output_open(chart_path) : NULL;

    bool needs_entries = !settings->sweep && (chart || !is_set(settings, OPTION_SUMMARY));
    struct job *job =
        job_new(settings, needs_entries ? MAKESPAN_DETAIL_PLAN : MAKESPAN_DETAIL_SUMMARY);
    job->paths = settings->arguments;
    job->format = format;
    job->model->load(job);
    (settings->sweep ? solve_sweep : solve_once)(job);
    describe_job(job);

    if (chart) {
        write_chart(chart, &job->report);
        fflush(chart->stream);
        output_check(chart);
    }
    if (!chart || chart->stream != output->stream)
        write_report(output, &job->report, format);
    output_commit();
    if (settings->sweep && job->report.suggested == NO_POINT)
        fail(NO_PLAN, (struct place){job->input.file, 0}, "no value of --%s has a plan",
             options[settings->swept].name);
}
