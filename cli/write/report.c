#include "report.h"

#include <inttypes.h>

#include "progress.h"

void write_report(const struct output *output, const struct report *report, enum format format)
{
    progress_clear();
    (format == FORMAT_JSON  ? write_json
     : format == FORMAT_CSV ? write_csv
                            : write_text)(output, report);
}

bool is_timed(const struct report *report)
{
    return report->settings->timed || report->settings->command == TRANSFER;
}

makespan_field sweep_measure(const struct settings *settings)
{
    bool most_tasks = settings->command == FLEET && !is_set(settings, OPTION_TASKS);
    return most_tasks ? MAKESPAN_PLAN_TASKS : MAKESPAN_PLAN_MAKESPAN;
}

struct phrase full_time(const struct report *report, const makespan_plan *plan,
                        makespan_field field)
{
    return phrase("%s%s", field_text(plan, field, 0).text, is_timed(report) ? " s" : "");
}

static struct phrase option_time(const struct report *report, enum option option)
{
    return phrase("%s%s", fixed_text(report->settings->value[option]).text,
                  is_timed(report) ? " s" : "");
}

static uint64_t option_count(const struct report *report, enum option option)
{
    return (uint64_t)(report->settings->value[option] / FIXED_ONE);
}

static bool is_fixed(const struct report *report, enum option option)
{
    const struct settings *settings = report->settings;
    return settings->value[option] > 0 && !(settings->sweep && settings->swept == option);
}

static struct phrase sweep_headline(const struct report *report)
{
    const struct settings *settings = report->settings;
    const char *name = options[settings->swept].name;
    if (report->suggested == NO_POINT)
        return phrase("No value of --%s has a plan", name);
    const makespan_plan *plan = report->points[report->suggested];
    struct phrase value = fixed_text(settings->sweep[report->suggested]);
    if (sweep_measure(settings) == MAKESPAN_PLAN_TASKS)
        return phrase("--%s %s is the smallest within 5%% of the most tasks: it finishes %s", name,
                      value.text,
                      counted(makespan_get_count(plan, MAKESPAN_PLAN_TASKS, 0), "", "").text);
    return phrase("--%s %s is the smallest within 5%% of the best time: it takes %s", name,
                  value.text,
                  human_time(total_of(plan, MAKESPAN_PLAN_MAKESPAN), is_timed(report)).text);
}

static uint64_t count_batches(const makespan_plan *plan)
{
    uint64_t batches = 0;
    for (size_t entry = 0; entry < makespan_plan_entries(plan); entry++)
        batches += makespan_get_count(plan, MAKESPAN_ENTRY_REPEAT, entry);
    return batches;
}

struct phrase headline(const struct report *report)
{
    const makespan_plan *plan = report->plan;
    if (!plan)
        return sweep_headline(report);
    double seconds = total_of(plan, MAKESPAN_PLAN_MAKESPAN);
    struct phrase time = full_time(report, plan, MAKESPAN_PLAN_MAKESPAN);
    if (is_timed(report) && seconds >= 60)
        time = phrase("%s, about %s", time.text, human_time(seconds, true).text);
    time = phrase("%s (%s)", time.text,
                  makespan_plan_status(plan) == MAKESPAN_OPTIMAL ? "optimal" : "feasible");
    if (report->settings->command == BATCH && makespan_plan_entries(plan) > 0)
        return phrase("Finishes in %s with %s", time.text,
                      counted(count_batches(plan), "batch", "batches").text);
    if (report->settings->command != FLEET)
        return phrase("Finishes in %s", time.text);
    struct phrase tasks =
        counted(makespan_get_count(plan, MAKESPAN_PLAN_TASKS, 0), "task ", "tasks ");
    return phrase("Finishes %sin %s on %s of %s",
                  is_set(report->settings, OPTION_TASKS) ? "" : tasks.text, time.text,
                  counted(makespan_get_count(plan, MAKESPAN_PLAN_MACHINES_USED, 0), "", "").text,
                  counted(report->input->population, "machine", "machines").text);
}

static void add_clause(struct phrase *line, bool wanted, struct phrase clause)
{
    if (wanted)
        *line = phrase("%s%s%s", line->text, line->text[0] ? ", " : "", clause.text);
}

static struct phrase transfer_line(const struct report *report)
{
    const makespan_plan *plan = report->plan ? report->plan : report->points[0];
    double bandwidth = option_of(report, OPTION_BANDWIDTH);
    static const char *const orders[] = {"smallest first", "largest first", "in the given order"};
    struct phrase line =
        phrase("%s, %s to move at %s (%s)", counted(report->input->rows, "file", "files").text,
               human_amount(total_of(plan, MAKESPAN_PLAN_REMAINING), "B").text,
               human_amount(bandwidth, "B/s").text, human_amount(8 * bandwidth, "bit/s").text);
    add_clause(&line, is_fixed(report, OPTION_PARALLEL),
               counted(option_count(report, OPTION_PARALLEL), "at a time", "at a time"));
    add_clause(&line, true, phrase("%s", orders[report->settings->value[OPTION_ORDER]]));
    add_clause(
        &line, is_fixed(report, OPTION_FILE_RATE),
        phrase("up to %s each", human_amount(option_of(report, OPTION_FILE_RATE), "B/s").text));
    add_clause(&line, is_fixed(report, OPTION_LATENCY),
               phrase("latency %s", option_time(report, OPTION_LATENCY).text));
    return line;
}

struct phrase problem_line(const struct report *report)
{
    const struct settings *settings = report->settings;
    if (settings->command == TRANSFER)
        return transfer_line(report);
    struct phrase line = {""};
    add_clause(&line, settings->command == BATCH,
               counted(report->input->population, "item", "items"));
    add_clause(&line, is_set(settings, OPTION_TASKS),
               counted(option_count(report, OPTION_TASKS), "task", "tasks"));
    add_clause(
        &line, is_fixed(report, OPTION_MAX_MACHINES),
        phrase("at most %s",
               counted(option_count(report, OPTION_MAX_MACHINES), "machine", "machines").text));
    add_clause(&line, is_set(settings, OPTION_DEADLINE),
               phrase("deadline %s", option_time(report, OPTION_DEADLINE).text));
    add_clause(&line, is_fixed(report, OPTION_CAPACITY),
               phrase("capacity %s", fixed_text(settings->value[OPTION_CAPACITY]).text));
    add_clause(&line, is_set(settings, OPTION_PADDED), phrase("padded"));
    add_clause(&line, is_fixed(report, OPTION_MAX_ITEMS),
               phrase("at most %s in a batch",
                      counted(option_count(report, OPTION_MAX_ITEMS), "", "").text));
    add_clause(&line, is_fixed(report, OPTION_LENGTH),
               phrase("length %s", fixed_text(settings->value[OPTION_LENGTH]).text));
    add_clause(&line, is_fixed(report, OPTION_SETUP),
               phrase("set-up %s", option_time(report, OPTION_SETUP).text));
    if (report->plan && makespan_plan_has(report->plan, MAKESPAN_PLAN_COST))
        add_clause(
            &line, true,
            phrase("cost %s", human_time(total_of(report->plan, MAKESPAN_PLAN_COST), false).text));
    return line;
}

static struct phrase transfer_remark(const struct report *report)
{
    double bound = total_of(report->plan, MAKESPAN_PLAN_LOWER_BOUND);
    double excess = total_of(report->plan, MAKESPAN_PLAN_MAKESPAN) - bound;
    struct phrase gap = phrase("%s (%s) above the lower bound of %s", human_time(excess, true).text,
                               percentage(excess / bound).text,
                               full_time(report, report->plan, MAKESPAN_PLAN_LOWER_BOUND).text);
    if (!report->better)
        return phrase("%s. No other built-in order does better.", gap.text);
    return phrase("%s. --order %.*s finishes in %s.", gap.text,
                  QUOTED(word_at(options[OPTION_ORDER].argument, report->better_order)),
                  full_time(report, report->better, MAKESPAN_PLAN_MAKESPAN).text);
}

struct phrase remark(const struct report *report)
{
    const makespan_plan *plan = report->plan;
    if (plan && makespan_plan_status(plan) == MAKESPAN_FEASIBLE)
        return transfer_remark(report);
    if (!plan || !makespan_plan_has(plan, MAKESPAN_PLAN_GREEDY))
        return phrase("%s", "");
    double greedy = total_of(plan, MAKESPAN_PLAN_GREEDY);
    double saving = greedy - total_of(plan, MAKESPAN_PLAN_MAKESPAN);
    struct phrase greedy_time = full_time(report, plan, MAKESPAN_PLAN_GREEDY);
    if (strcmp(greedy_time.text, full_time(report, plan, MAKESPAN_PLAN_MAKESPAN).text) == 0)
        return phrase("Greedy filling is as fast.");
    if (saving < greedy * 1e-12)
        return phrase("Greedy filling takes slightly longer: %s.", greedy_time.text);
    return phrase("Saves %s (%s) over greedy filling, which takes %s.",
                  human_time(saving, is_timed(report)).text, percentage(saving / greedy).text,
                  greedy_time.text);
}

struct span entry_span(const struct report *report, const makespan_plan *plan, size_t entry)
{
    double start = makespan_get_double(plan, MAKESPAN_ENTRY_START, entry);
    double finish = makespan_get_double(plan, MAKESPAN_ENTRY_FINISH, entry);
    if (report->settings->command == FLEET)
        return (struct span){0, start, finish};
    double wait = option_of(report, OPTION_LATENCY) + option_of(report, OPTION_SETUP);
    double repeat = makespan_get_double(plan, MAKESPAN_ENTRY_REPEAT, entry);
    double end = finish;
    if (repeat > 1)
        end = entry + 1 < makespan_plan_entries(plan)
                  ? makespan_get_double(plan, MAKESPAN_ENTRY_START, entry + 1)
                  : total_of(plan, MAKESPAN_PLAN_MAKESPAN);
    return (struct span){start, MIN(start + wait, finish), end};
}

struct text entry_label(const struct report *report, const makespan_plan *plan, size_t entry)
{
    static struct phrase label;
    uint64_t row = makespan_get_count(plan, MAKESPAN_ENTRY_ROW, entry);
    uint64_t first = makespan_get_count(plan, MAKESPAN_ENTRY_FIRST, entry);
    uint64_t last = makespan_get_count(plan, MAKESPAN_ENTRY_LAST, entry);
    if (!is_empty(row_name(report->input, row)))
        return row_name(report->input, row);
    label = row > 0         ? phrase("row %" PRIu64, row)
            : first == last ? phrase("%" PRIu64, first)
                            : phrase("%" PRIu64 "-%" PRIu64, first, last);
    return text_of(label.text);
}
