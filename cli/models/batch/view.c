/* A batch plan's sentences, table and keys. */
#include <inttypes.h>

#include "batch.h"
#include "models/words.h"
#include "write/grid.h"

static struct phrase problem_line(const struct report *report)
{
    const struct settings *settings = report->settings;
    struct phrase line = counted(report->input->population, "item", "items");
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
    return line;
}

static struct phrase saving_over_greedy(const struct report *report)
{
    const makespan_plan *plan = report->plan;
    double greedy = total_of(plan, MAKESPAN_PLAN_GREEDY);
    double saving = greedy - total_of(plan, MAKESPAN_PLAN_MAKESPAN);
    struct phrase greedy_time = full_time(report, plan, MAKESPAN_PLAN_GREEDY);
    if (strcmp(greedy_time.text, full_time(report, plan, MAKESPAN_PLAN_MAKESPAN).text) == 0)
        return phrase("Greedy filling is as fast.");
    if (saving < greedy * 1e-12)
        return phrase("Greedy filling takes slightly longer: %s.", greedy_time.text);
    return phrase("Saves %s over greedy filling, which takes %s.",
                  time_gap(report, saving, greedy).text,
                  plain_time(report, plan, MAKESPAN_PLAN_GREEDY).text);
}

static uint64_t count_batches(const makespan_plan *plan)
{
    uint64_t batches = 0;
    for (size_t entry = 0; entry < makespan_plan_entries(plan); entry++)
        batches += makespan_get_count(plan, MAKESPAN_ENTRY_REPEAT, entry);
    return batches;
}

void describe_batch(struct report *report)
{
    const makespan_plan *plan = report->plan;
    add_note(report, problem_line(report));
    if (!plan)
        return;
    report->headline = phrase("Finishes in %s", finish_time(report).text);
    if (makespan_plan_entries(plan) > 0)
        report->headline = phrase("%s with %s", report->headline.text,
                                  counted(count_batches(plan), "batch", "batches").text);
    add_clause(&report->headline, true, time_standing(report));
    if (makespan_plan_has(plan, MAKESPAN_PLAN_GREEDY))
        add_note(report, saving_over_greedy(report));
}

struct span batch_span(const struct report *report, const makespan_plan *plan, size_t entry)
{
    double start = makespan_get_double(plan, MAKESPAN_ENTRY_START, entry);
    double finish = makespan_get_double(plan, MAKESPAN_ENTRY_FINISH, entry), end = finish;
    if (makespan_get_count(plan, MAKESPAN_ENTRY_REPEAT, entry) > 1)
        end = entry + 1 < makespan_plan_entries(plan)
                  ? makespan_get_double(plan, MAKESPAN_ENTRY_START, entry + 1)
                  : total_of(plan, MAKESPAN_PLAN_MAKESPAN);
    return (struct span){start, MIN(start + option_of(report, OPTION_SETUP), finish), end};
}

struct phrase batch_label(const makespan_plan *plan, size_t entry)
{
    uint64_t first = makespan_get_count(plan, MAKESPAN_ENTRY_FIRST, entry);
    uint64_t last = makespan_get_count(plan, MAKESPAN_ENTRY_LAST, entry);
    return first == last ? phrase("%" PRIu64, first) : phrase("%" PRIu64 "-%" PRIu64, first, last);
}

static void tabulate(struct grid *grid, const struct report *report, const size_t *entries,
                     size_t count)
{
    const makespan_plan *plan = report->plan;
    bool repeats = has_repeats(plan, MAKESPAN_ENTRY_REPEAT);
    for (const size_t *entry = entries; entry < entries + count; entry++) {
        struct span span = batch_span(report, plan, *entry);
        double takes =
            (span.end - span.begin) / makespan_get_double(plan, MAKESPAN_ENTRY_REPEAT, *entry);
        grid_begin_row(grid, text_of(batch_label(plan, *entry).text), span);
        if (repeats)
            grid_add(grid, "repeat", field_text(plan, MAKESPAN_ENTRY_REPEAT, *entry).text);
        grid_add(grid, "weight", field_text(plan, MAKESPAN_ENTRY_WEIGHT, *entry).text);
        grid_add(grid, "takes", human_time(takes, is_timed(report)).text);
        if (!repeats)
            grid_add(grid, "finish",
                     cell_text(report, plan, MAKESPAN_ENTRY_FINISH, KEY_TIME, *entry).text);
    }
}

static const struct key batch_keys[] = {
    KEY("first", ENTRY_FIRST, COUNT),
    KEY("last", ENTRY_LAST, COUNT),
    KEY("weight", ENTRY_WEIGHT, NUMBER),
    KEY("start", ENTRY_START, TIME),
    KEY("finish", ENTRY_FINISH, TIME),
    KEY("repeat", ENTRY_REPEAT, COUNT),
    {0},
};

const struct list batch_batches = {"batches", .keys = batch_keys};

const struct view *batch_view(const struct settings *settings)
{
    static const struct key totals[] = {
        KEY("items", PLAN_ITEMS, COUNT), KEY("greedy", PLAN_GREEDY, TIME), {0}};
    static const struct key sweep_keys[] = {SWEEP_KEY("makespan", PLAN_MAKESPAN, TIME, "makespan"),
                                            SWEEP_KEY("greedy", PLAN_GREEDY, TIME, "greedy"),
                                            {0}};
    static const struct view view = {
        .totals = totals,
        .sweep_keys = sweep_keys,
        .measure = &by_makespan,
        .json = {&batch_batches},
        .csv = &batch_batches,
        .entry_word = "items",
        .waiting_word = "set-up",
        .working_word = "work",
        .tabulate = tabulate,
        .draw = draw_batch,
    };
    (void)settings;
    return &view;
}
