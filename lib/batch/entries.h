#ifndef MAKESPAN_ENTRIES_H
#define MAKESPAN_ENTRIES_H

#include "plan.h"
#include "rules.h"

struct entry_columns {
    mp_limb_t *first, *last, *weight, *load, *repeat, *start, *finish;
};

/* Adds the columns for plan->entries entries. Returns false if memory runs out. */
bool ms_add_entry_columns(struct entry_columns *columns, const makespan_problem *problem,
                          const struct rules *rules, size_t width, makespan_plan *plan);

/* Fills in all but the times of a batch that comes after so many items. */
static inline void describe_entry(const struct entry_columns *columns, size_t entry,
                                  const struct rules *rules, uint64_t items_before,
                                  struct load load, uint64_t repeat)
{
    columns->first[entry] = items_before + 1;
    columns->last[entry] = items_before + load.items;
    columns->weight[entry] = load.weight;
    columns->load[entry] = rules->padded ? load.items * load.heaviest : load.weight;
    columns->repeat[entry] = repeat;
}

/* Gives the plan its entries. `cuts` holds where each batch ends, counting the items of runs as
 * ms_make_run() shortens them, and `width` limbs hold any time. Returns false if memory runs
 * out. */
bool ms_batch_entries(const makespan_problem *problem, struct rules *rules,
                      const struct vector *cuts, size_t width, makespan_plan *plan);

#endif
