/* A batch plan's sentences, table and keys. */
#include <inttypes.h>

#include "batch.h"
#include "models/words.h"
#include "write/grid.h"
#include "write/names.h"

enum { MOST_ROWS_IN_LABEL = 4, MOST_LISTED = 1000000000 };

/* The share of the time that regrouping must save to be worth a note. */
static const double much = 0.05;

static struct phrase problem_line(const struct report *report)
{
    const struct settings *settings = report->settings;
    struct phrase line = counted(report->input->population, "item", "items");
    add_clause(&line, is_fixed(report, OPTION_CAPACITY),
               phrase("capacity %s%s", fixed_text(settings->value[OPTION_CAPACITY]).text,
                      settings->weighs_time ? " s" : ""));
    add_clause(&line, is_set(settings, OPTION_PADDED), phrase("padded"));
    add_clause(&line, is_fixed(report, OPTION_MAX_ITEMS),
               phrase("at most %s in a batch",
                      counted(option_count(report, OPTION_MAX_ITEMS), "", "").text));
    add_clause(&line, is_fixed(report, OPTION_LENGTH),
               phrase("length %s", fixed_text(settings->value[OPTION_LENGTH]).text));
    add_clause(&line, is_fixed(report, OPTION_SETUP),
               phrase("set-up %s", option_time(report, OPTION_SETUP).text));
    add_clause(&line, is_set(settings, OPTION_WINDOW),
               phrase("regrouped within each %s",
                      counted(option_count(report, OPTION_WINDOW), "", "").text));
    add_clause(&line, is_set(settings, OPTION_REORDER) && !is_set(settings, OPTION_WINDOW),
               phrase("regrouped"));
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

static struct phrase saving_over_given_order(const struct report *report)
{
    const makespan_plan *plan = report->plan;
    double given = total_of(plan, MAKESPAN_PLAN_GIVEN_ORDER);
    double saving = given - total_of(plan, MAKESPAN_PLAN_MAKESPAN);
    struct phrase given_time = plain_time(report, plan, MAKESPAN_PLAN_GIVEN_ORDER);
    if (saving == 0)
        return phrase("The given order is as fast.");
    if (saving < 0)
        return phrase("The given order takes only %s, as here each window ends a batch. Widen "
                      "--window, or leave it out.",
                      given_time.text);
    return phrase("Saves %s over the best cuts in the given order, which take %s.",
                  time_gap(report, saving, given).text, given_time.text);
}

static void note_sorting(struct report *report, const makespan_plan *sorted)
{
    double now = total_of(report->plan, MAKESPAN_PLAN_MAKESPAN);
    double saving = now - total_of(sorted, MAKESPAN_PLAN_MAKESPAN);
    if (saving > now * much)
        add_note(report,
                 phrase("If the order may change, sorting the items with --reorder saves %s%s.",
                        makespan_plan_status(sorted) == MAKESPAN_OPTIMAL ? "" : "at least ",
                        time_gap(report, saving, now).text));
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
    if (makespan_plan_has(plan, MAKESPAN_PLAN_GIVEN_ORDER))
        add_note(report, saving_over_given_order(report));
    else if (makespan_plan_has(plan, MAKESPAN_PLAN_GREEDY))
        add_note(report, saving_over_greedy(report));
    const struct batch_findings *findings = report->own;
    if (findings->sorted)
        note_sorting(report, findings->sorted);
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

static struct phrase rows_label(const makespan_plan *plan, uint64_t first, uint64_t last)
{
    uint64_t items = last - first + 1,
             shown = items > MOST_ROWS_IN_LABEL ? MOST_ROWS_IN_LABEL - 1 : items;
    struct phrase label = {""};
    for (size_t member = first - 1; member < first - 1 + shown; member++)
        add_clause(&label, true, field_text(plan, MAKESPAN_MEMBER_ROW, member));
    return shown < items ? phrase("%s +%" PRIu64, label.text, items - shown) : label;
}

struct phrase batch_label(const makespan_plan *plan, size_t entry)
{
    uint64_t first = makespan_get_count(plan, MAKESPAN_ENTRY_FIRST, entry);
    uint64_t last = makespan_get_count(plan, MAKESPAN_ENTRY_LAST, entry);
    if (makespan_plan_members(plan) > 0)
        return rows_label(plan, first, last);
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
        if (is_set(report->settings, OPTION_CAPACITY))
            grid_add(grid, "weight", field_text(plan, MAKESPAN_ENTRY_WEIGHT, *entry).text);
        grid_add(grid, "takes", human_time(takes, is_timed(report)).text);
        if (!repeats)
            grid_add(grid, "finish",
                     cell_text(report, plan, MAKESPAN_ENTRY_FINISH, KEY_TIME, *entry).text);
    }
}

/* The row of each item in turn, where the order is the given one. */
struct cursor {
    const uint64_t *counts; /* NULL if each row is one item */
    uint64_t row, left;
};

static uint64_t next_row(struct cursor *cursor)
{
    while (cursor->left == 0) {
        cursor->left = cursor->counts ? cursor->counts[cursor->row] : 1;
        cursor->row++;
    }
    cursor->left--;
    return cursor->row;
}

static void list_names(struct names *names, const struct report *report)
{
    const makespan_plan *plan = report->plan;
    const struct batch_findings *findings = report->own;
    struct cursor cursor = {.counts = (const uint64_t *)findings->counts.data};
    if (report->input->population > MOST_LISTED)
        refuse((struct place){report->input->file, 0},
               "the counts make more than the limit of %d names in a list; use --format csv",
               MOST_LISTED);
    for (size_t entry = 0, item = 0; entry < makespan_plan_entries(plan); entry++) {
        uint64_t length = makespan_get_count(plan, MAKESPAN_ENTRY_LAST, entry) - item;
        uint64_t items = length * makespan_get_count(plan, MAKESPAN_ENTRY_REPEAT, entry);
        for (uint64_t listed = 0; listed < items; listed++, item++) {
            if (item > 0 && listed % length == 0)
                names_add_gap(names);
            names_add_row(names, makespan_plan_members(plan) > 0
                                     ? makespan_get_count(plan, MAKESPAN_MEMBER_ROW, item)
                                     : next_row(&cursor));
        }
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

static const struct key item_keys[] = {
    KEY("row", MEMBER_ROW, COUNT),      KEY("name", MEMBER_ROW, TEXT),
    KEY("batch", MEMBER_BATCH, COUNT),  KEY("start", MEMBER_START, TIME),
    KEY("finish", MEMBER_FINISH, TIME), {0},
};

const struct list batch_batches = {"batches", .keys = batch_keys};
const struct list batch_order = {"order", .keys = item_keys, .bare = true};

const struct view *batch_view(const struct settings *settings)
{
    static const struct key totals[] = {KEY("items", PLAN_ITEMS, COUNT),
                                        KEY("greedy", PLAN_GREEDY, TIME),
                                        KEY("given_order", PLAN_GIVEN_ORDER, TIME),
                                        {0}};
    static const struct key sweep_keys[] = {SWEEP_KEY("makespan", PLAN_MAKESPAN, TIME, "makespan"),
                                            SWEEP_KEY("greedy", PLAN_GREEDY, TIME, "greedy"),
                                            {0}};
    static const struct key regrouped_sweep_keys[] = {
        SWEEP_KEY("makespan", PLAN_MAKESPAN, TIME, "makespan"),
        SWEEP_KEY("greedy", PLAN_GREEDY, TIME, NULL),
        SWEEP_KEY("lower_bound", PLAN_LOWER_BOUND, TIME, "bound"),
        SWEEP_KEY("given_order", PLAN_GIVEN_ORDER, TIME, "given order"),
        {0}};
    static const struct list items = {"items", .keys = item_keys};
    static const struct view in_order = {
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
        .list_names = list_names,
    };
    if (!regroups(settings))
        return &in_order;
    struct view *view = allocate(1, sizeof *view);
    *view = in_order;
    view->sweep_keys = regrouped_sweep_keys;
    view->json[1] = &batch_order;
    view->csv = &items;
    view->entry_word = "rows";
    return view;
}
