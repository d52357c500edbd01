/* The transfer, fleet and batch commands. */
#include <gmp.h>
#include <inttypes.h>

#include "commands.h"
#include "progress.h"
#include "write/report.h"

/* The sign of a * a_times - b * b_times, exactly. */
static int compare_plans(makespan_field field, const makespan_plan *a, unsigned a_times,
                         const makespan_plan *b, unsigned b_times)
{
    const makespan_plan *plans[] = {a, b};
    const unsigned times[] = {a_times, b_times};
    mpq_t values[2];
    for (size_t i = 0; i < 2; i++) {
        char text[MAKESPAN_TEXT_SIZE];
        makespan_get_fraction(plans[i], field, 0, text, sizeof text);
        mpq_init(values[i]);
        mpq_set_str(values[i], text, 10);
        mpz_mul_ui(mpq_numref(values[i]), mpq_numref(values[i]), times[i]);
    }
    int comparison = mpq_cmp(values[0], values[1]);
    mpq_clears(values[0], values[1], NULL);
    return comparison;
}

static size_t suggest(const struct settings *settings, makespan_plan *const *points)
{
    makespan_field field = sweep_measure(settings);
    int sign = field == MAKESPAN_PLAN_TASKS ? -1 : 1;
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

/* A batch sweep streams the rows to one problem for each value. The others store them once. */
static void solve_sweep(struct reader *reader, struct input *input, struct report *report)
{
    const struct settings *settings = reader->settings;
    size_t length = settings->sweep_length, count = settings->command == BATCH ? length : 1;
    makespan_problem **problems = allocate(count, sizeof(makespan_problem *));
    for (size_t i = 0; i < count; i++) {
        problems[i] = pose_problem(reader, MAKESPAN_DETAIL_SUMMARY);
        pose_option(problems[i], reader, settings->swept, settings->sweep[i]);
    }
    load_rows(reader, problems, count, MAKESPAN_DETAIL_SUMMARY, input);

    makespan_plan **points = allocate(length, sizeof(makespan_plan *));
    bool told = false;
    for (size_t i = 0; i < length; i++) {
        progress_show("sweeping", i, "values", (double)i / (double)length);
        if (settings->command != BATCH)
            pose_option(problems[0], reader, settings->swept, settings->sweep[i]);
        points[i] = solve_problem(problems[i % count], input->file);
        notice_sensitivity(points[i], input->file, &told);
    }
    report->points = points;
    report->suggested = suggest(settings, points);
}

static _Noreturn void explain_no_plan(const struct report *report, const makespan_plan *plan)
{
    const struct input *input = report->input;
    if (input->heavy_place.line > 0)
        fail(NO_PLAN, input->heavy_place,
             "row %" PRIu64 "%s weighs %s, so it fits no batch of capacity %s; raise --capacity",
             makespan_get_count(plan, MAKESPAN_PLAN_HEAVY_ROW, 0),
             *input->heavy_name ? format_text(" ('%s')", input->heavy_name) : "",
             fixed_text(input->heavy_weight).text,
             fixed_text(report->settings->value[OPTION_CAPACITY]).text);
    if (makespan_plan_has(plan, MAKESPAN_PLAN_LOWER_BOUND))
        fail(NO_PLAN, (struct place){input->file, 0}, "%s; the earliest possible finish is %s",
             makespan_plan_reason(plan), full_time(report, plan, MAKESPAN_PLAN_LOWER_BOUND).text);
    fail(NO_PLAN, (struct place){input->file, 0}, "%s; give a row a count above 0",
         makespan_plan_reason(plan));
}

static void try_other_orders(makespan_problem *problem, const struct reader *reader,
                             struct report *report)
{
    for (size_t order = 0; order <= MAKESPAN_ORDER_GIVEN; order++) {
        if (order == reader->settings->value[OPTION_ORDER])
            continue;
        pose_option(problem, reader, OPTION_ORDER, order);
        const makespan_plan *plan = solve_problem(problem, report->input->file);
        const makespan_plan *best = report->better ? report->better : report->plan;
        bool differs = strcmp(field_text(plan, MAKESPAN_PLAN_MAKESPAN, 0).text,
                              field_text(best, MAKESPAN_PLAN_MAKESPAN, 0).text) != 0;
        if (differs && compare_plans(MAKESPAN_PLAN_MAKESPAN, plan, 1, best, 1) < 0) {
            report->better = plan;
            report->better_order = order;
        }
    }
}

static void solve_once(struct reader *reader, struct input *input, struct report *report,
                       bool has_prose)
{
    const struct settings *settings = reader->settings;
    bool charted = is_set(settings, OPTION_CHART), told = false;
    makespan_detail detail = is_set(settings, OPTION_SUMMARY) && !charted ? MAKESPAN_DETAIL_SUMMARY
                                                                          : MAKESPAN_DETAIL_PLAN;
    makespan_problem *problem = pose_problem(reader, detail);
    follow_progress(problem, "solving");
    load_rows(reader, &problem, 1, detail, input);
    report->plan = solve_problem(problem, input->file);
    if (makespan_plan_status(report->plan) == MAKESPAN_INFEASIBLE)
        explain_no_plan(report, report->plan);
    notice_sensitivity(report->plan, input->file, &told);
    if (makespan_plan_status(report->plan) == MAKESPAN_FEASIBLE && (has_prose || charted))
        try_other_orders(problem, reader, report);
    if (settings->command == BATCH && charted) {
        require_success(makespan_set(problem, MAKESPAN_OPT_GREEDY, 1), problem, NOWHERE);
        report->greedy = solve_problem(problem, input->file);
    }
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

    struct reader *reader = reader_open(settings, path);
    struct input input;
    struct report report = {.settings = settings, .input = &input};
    if (settings->sweep)
        solve_sweep(reader, &input, &report);
    else
        solve_once(reader, &input, &report, format == FORMAT_TEXT);

    if (chart) {
        write_chart(chart, &report);
        fflush(chart->stream);
        output_check(chart);
    }
    if (!chart || chart->stream != output->stream)
        write_report(output, &report, format);
    output_commit();
    if (settings->sweep && report.suggested == NO_POINT)
        fail(NO_PLAN, (struct place){input.file, 0}, "no value of --%s has a plan",
             options[settings->swept].name);
}
