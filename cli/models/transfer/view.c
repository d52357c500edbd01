/* A transfer's sentences, table and keys. */
#include "models/words.h"
#include "transfer.h"
#include "write/grid.h"

static struct phrase problem_line(const struct report *report)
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

static struct phrase remark(const struct report *report)
{
    const struct transfer_findings *findings = report->own;
    struct phrase gap = phrase("No order can finish before %s",
                               plain_time(report, report->plan, MAKESPAN_PLAN_LOWER_BOUND).text);
    if (!findings->better)
        return phrase("%s. No other built-in order does better.", gap.text);
    return phrase("%s. --order %.*s finishes in %s.", gap.text,
                  QUOTED(word_at(options[OPTION_ORDER].argument, findings->better_order)),
                  plain_time(report, findings->better, MAKESPAN_PLAN_MAKESPAN).text);
}

void describe_transfer(struct report *report)
{
    add_note(report, problem_line(report));
    if (!report->plan)
        return;
    report->headline =
        phrase("Finishes in %s, %s", finish_time(report).text, time_standing(report).text);
    if (makespan_plan_status(report->plan) == MAKESPAN_FEASIBLE)
        add_note(report, remark(report));
}

struct span file_span(const struct report *report, size_t entry)
{
    double start = makespan_get_double(report->plan, MAKESPAN_ENTRY_START, entry);
    double finish = makespan_get_double(report->plan, MAKESPAN_ENTRY_FINISH, entry);
    return (struct span){start, MIN(start + option_of(report, OPTION_LATENCY), finish), finish};
}

static void tabulate(struct grid *grid, const struct report *report, const size_t *entries,
                     size_t count)
{
    const makespan_plan *plan = report->plan;
    for (const size_t *entry = entries; entry < entries + count; entry++) {
        grid_begin_row(grid, entry_label(report, *entry), file_span(report, *entry));
        grid_add(grid, "size",
                 human_amount(makespan_get_double(plan, MAKESPAN_ENTRY_SIZE, *entry), "B").text);
        grid_add(grid, "start",
                 cell_text(report, plan, MAKESPAN_ENTRY_START, KEY_TIME, *entry).text);
        grid_add(grid, "finish",
                 cell_text(report, plan, MAKESPAN_ENTRY_FINISH, KEY_TIME, *entry).text);
    }
}

static const struct key file_keys[] = {
    KEY("row", ENTRY_ROW, COUNT),
    KEY("name", ENTRY_ROW, TEXT),
    KEY("start", ENTRY_START, TIME),
    KEY("finish", ENTRY_FINISH, TIME),
    {0},
};

const struct list transfer_order = {"order", file_keys, .bare = true};
const struct list transfer_files = {"files", file_keys, .by_row = true};

const struct view *transfer_view(const struct settings *settings)
{
    static const struct key totals[] = {KEY("sensitive", PLAN_SENSITIVE, FLAG), {0}};
    static const struct key sweep_keys[] = {SWEEP_KEY("makespan", PLAN_MAKESPAN, TIME, "makespan"),
                                            {0}};
    static const struct view view = {
        .totals = totals,
        .sweep_keys = sweep_keys,
        .measure = &by_makespan,
        .json = {&transfer_order, &transfer_files},
        .csv = &transfer_files,
        .entry_word = "file",
        .waiting_word = "latency",
        .working_word = "moving",
        .tabulate = tabulate,
        .draw = draw_transfer,
    };
    (void)settings;
    return &view;
}
