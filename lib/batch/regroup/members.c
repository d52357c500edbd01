#include "members.h"

#include <stdlib.h>

#include "batch/entries.h"

struct listed_batch {
    struct load load;
    struct wide cost;
};

void ms_lineup_clear(struct lineup *lineup)
{
    free(lineup->batch_of.data);
    free(lineup->batches.data);
}

/* Replaces the pool's labels by numbers from `first`, and returns how many there are. `number` is
 * for each label, begins as zeros, and ends as one more than the batch's. */
static uint32_t number_batches(uint32_t *batch_of, uint32_t count, uint32_t first, uint32_t *number)
{
    uint32_t numbered = 0;
    for (uint32_t place = 0; place < count; place++) {
        if (number[batch_of[place]] == 0)
            number[batch_of[place]] = first + ++numbered;
        batch_of[place] = number[batch_of[place]] - 1;
    }
    return numbered;
}

static bool list_batches(struct lineup *lineup, const struct pool *pool, uint32_t *number)
{
    uint32_t *batch_of = (uint32_t *)lineup->batch_of.data + lineup->batch_of.length;
    for (uint32_t piece = 0; piece < pool->count; piece++)
        batch_of[pool->pieces[piece].place] = pool->batch[piece];
    uint32_t first = (uint32_t)lineup->batches.length;
    uint32_t added = number_batches(batch_of, pool->count, first, number);
    if (!ms_reserve(&lineup->batches, added, sizeof(struct listed_batch)))
        return false;
    struct listed_batch *batches = lineup->batches.data;
    memset(batches + first, 0, added * sizeof *batches);
    for (uint32_t piece = 0; piece < pool->count; piece++) {
        struct listed_batch *batch = &batches[number[pool->batch[piece]] - 1];
        if (batch->load.items == 0)
            batch->cost = *cost_of(pool, piece);
        add_to_load(&batch->load, pool->pieces[piece].weight * pool->step, 1);
    }
    lineup->batch_of.length += pool->count;
    lineup->batches.length += added;
    return true;
}

bool ms_lineup_add(struct lineup *lineup, const struct pool *pool)
{
    uint32_t *number = calloc(pool->count, sizeof *number);
    bool done = number && ms_reserve(&lineup->batch_of, pool->count, sizeof(uint32_t)) &&
                list_batches(lineup, pool, number);
    free(number);
    return done;
}

static bool add_entries(const struct lineup *lineup, const makespan_problem *problem,
                        const struct rules *rules, size_t width, makespan_plan *plan)
{
    struct entry_columns columns;
    plan->entries = lineup->batches.length;
    if (!ms_add_entry_columns(&columns, problem, rules, width, plan))
        return false;
    const struct listed_batch *batches = lineup->batches.data;
    struct wide now = {0};
    for (size_t entry = 0, items = 0; entry < plan->entries; entry++) {
        describe_entry(&columns, entry, rules, items, batches[entry].load, 1);
        items += batches[entry].load.items;
        memcpy(columns.start + entry * width, now.limb, width * sizeof *now.limb);
        now = wide_add(&now, &batches[entry].cost);
        memcpy(columns.finish + entry * width, now.limb, width * sizeof *now.limb);
    }
    return true;
}

static const mp_limb_t *limbs_of(const makespan_plan *plan, makespan_field field)
{
    return plan->columns[column_of(field)].limbs;
}

/* Within a batch, items keep their order. */
static bool add_rows(const uint32_t *batch_of, const makespan_problem *problem, makespan_plan *plan)
{
    mp_limb_t *rows = ms_plan_add_column(plan, MAKESPAN_MEMBER_ROW, 1, NULL);
    uint32_t *next = rows ? ms_new_array(plan->entries + 1, sizeof *next) : NULL;
    if (!next)
        return false;
    for (size_t entry = 0; entry < plan->entries; entry++)
        next[entry] = (uint32_t)limbs_of(plan, MAKESPAN_ENTRY_FIRST)[entry] - 1;
    const struct item *items = problem->rows.data;
    for (size_t row = 0; row < problem->rows.length; row++)
        for (uint64_t copy = 0; copy < items[row].count; copy++)
            rows[next[*batch_of++]++] = row + 1;
    free(next);
    return true;
}

static bool add_times(const struct rules *rules, size_t width, makespan_plan *plan)
{
    mp_limb_t *batch = ms_plan_add_column(plan, MAKESPAN_MEMBER_BATCH, 1, NULL);
    mp_limb_t *start = ms_plan_add_column(plan, MAKESPAN_MEMBER_START, width, rules->unit);
    mp_limb_t *finish = ms_plan_add_column(plan, MAKESPAN_MEMBER_FINISH, width, rules->unit);
    if (!batch || !start || !finish)
        return false;
    const mp_limb_t *last = limbs_of(plan, MAKESPAN_ENTRY_LAST);
    const mp_limb_t *starts = limbs_of(plan, MAKESPAN_ENTRY_START);
    const mp_limb_t *finishes = limbs_of(plan, MAKESPAN_ENTRY_FINISH);
    for (size_t member = 0, entry = 0; member < plan->members; member++) {
        entry += member == last[entry];
        batch[member] = entry + 1;
        for (size_t limb = 0; limb < width; limb++) {
            start[member * width + limb] = starts[entry * width + limb];
            finish[member * width + limb] = finishes[entry * width + limb];
        }
    }
    return true;
}

bool ms_lineup_report(struct lineup *lineup, const makespan_problem *problem,
                      const struct rules *rules, size_t width, makespan_plan *plan)
{
    if (!add_entries(lineup, problem, rules, width, plan))
        return false;
    free(lineup->batches.data);
    lineup->batches = (struct vector){0};
    plan->members = lineup->batch_of.length;
    return add_rows(lineup->batch_of.data, problem, plan) && add_times(rules, width, plan);
}
