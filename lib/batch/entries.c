/* The traceback, from cuts to a plan's entries. It walks the rows once more, puts back the full
 * batches that were taken out of long runs, and merges equal batches within one row. */
#include "entries.h"

struct builder {
    const struct rules *rules;
    struct entry_columns columns;
    size_t entries, width;
    uint64_t items;
    uint64_t mergeable; /* the last entry's length, if it lies inside the current row */
    mpz_t now;
};

static void add_batches(struct builder *builder, struct load load, const struct wide *cost,
                        uint64_t repeat, bool inside_row)
{
    mpz_t view;
    wide_view(view, cost);
    if (inside_row && load.items == builder->mergeable) {
        builder->columns.repeat[builder->entries - 1] += repeat;
        mpz_addmul_ui(builder->now, view, repeat);
    } else {
        size_t entry = builder->entries++, width = builder->width;
        describe_entry(&builder->columns, entry, builder->rules, builder->items, load, repeat);
        ms_store(builder->columns.start + entry * width, width, builder->now);
        mpz_add(builder->now, builder->now, view);
        ms_store(builder->columns.finish + entry * width, width, builder->now);
        mpz_addmul_ui(builder->now, view, repeat - 1);
    }
    builder->items += load.items * repeat;
    builder->mergeable = inside_row ? load.items : 0;
}

static void add_skipped(struct builder *builder, struct run *run)
{
    struct load full = {0};
    add_to_load(&full, run->weight, room_for(builder->rules, full, run->weight, run->count));
    add_batches(builder, full, &run->cost, run->skipped, true);
    run->skipped = 0;
}

static void walk_rows(struct builder *builder, const makespan_problem *problem, struct rules *rules,
                      const uint64_t *cut)
{
    const struct item *items = problem->rows.data;
    struct load load = {0};
    struct run run, slowest = {0};
    uint64_t position = 0;
    for (size_t row = 0; row < problem->rows.length; row++) {
        ms_progress(problem, row);
        if (items[row].count == 0 || !ms_make_run(rules, &items[row], &run))
            continue;
        builder->mergeable = 0;
        for (uint64_t left = run.count; left > 0;) {
            if (load.items == 0 && run.skipped > 0)
                add_skipped(builder, &run);
            if (load.items == 0 || run.slowness > slowest.slowness)
                slowest = run;
            uint64_t taken = MIN(left, *cut - position);
            add_to_load(&load, run.weight, taken);
            position += taken;
            left -= taken;
            if (position == *cut) {
                add_batches(builder, load, &slowest.cost, 1, load.items == taken);
                load = (struct load){0};
                cut++;
            }
        }
    }
}

bool ms_add_entry_columns(struct entry_columns *columns, const makespan_problem *problem,
                          const struct rules *rules, size_t width, makespan_plan *plan)
{
    mpq_t weight_unit;
    mpq_init(weight_unit);
    mpq_set_ui(weight_unit, 1, problem->option[MAKESPAN_OPT_WEIGHT_SCALE]);
    *columns = (struct entry_columns){
        .first = ms_plan_add_column(plan, MAKESPAN_ENTRY_FIRST, 1, NULL),
        .last = ms_plan_add_column(plan, MAKESPAN_ENTRY_LAST, 1, NULL),
        .weight = ms_plan_add_column(plan, MAKESPAN_ENTRY_WEIGHT, 1, weight_unit),
        .load = ms_plan_add_column(plan, MAKESPAN_ENTRY_LOAD, 1, weight_unit),
        .repeat = ms_plan_add_column(plan, MAKESPAN_ENTRY_REPEAT, 1, NULL),
        .start = ms_plan_add_column(plan, MAKESPAN_ENTRY_START, width, rules->unit),
        .finish = ms_plan_add_column(plan, MAKESPAN_ENTRY_FINISH, width, rules->unit),
    };
    mpq_clear(weight_unit);
    return columns->first && columns->last && columns->weight && columns->load && columns->repeat &&
           columns->start && columns->finish;
}

bool ms_batch_entries(const makespan_problem *problem, struct rules *rules,
                      const struct vector *cuts, size_t width, makespan_plan *plan)
{
    const struct item *items = problem->rows.data;
    plan->entries = cuts->length;
    for (size_t row = 0; row < problem->rows.length; row++)
        plan->entries += items[row].count > 2;

    struct builder builder = {.rules = rules, .width = width};
    if (!ms_add_entry_columns(&builder.columns, problem, rules, width, plan))
        return false;
    mpz_init(builder.now);
    walk_rows(&builder, problem, rules, cuts->data);
    mpz_clear(builder.now);
    plan->entries = builder.entries;
    return true;
}
