/* Bin packing as a decision problem: do these items fit into these bins? The bins may differ. */
#ifndef MAKESPAN_PACK_PACKING_H
#define MAKESPAN_PACK_PACKING_H

#include "../search.h"
#include "items.h"

enum feasibility { UNKNOWN, FEASIBLE, INFEASIBLE, NO_MEMORY };

struct packing {
    const struct items *items;
    const struct bins *bins; /* at least one, and the first holds the largest item */
    uint64_t *capacity;      /* of each bin */
    uint32_t *bin_of;        /* each item, once they fit */
    const uint32_t *start;   /* each item's bin in the best packing so far, which may have more */
    uint64_t max_items;      /* in a bin, or 0; only LPT and the sequential heuristic heed it */
    struct effort *effort;
    uint64_t work_limit; /* the work at which a method gives up */
};

/* A caller counts this much work for each item of a problem that it poses. Its first round allows
 * each method as much again, and this much more. */
enum { SET_UP_WORK_PER_ITEM = 60, FIRST_ALLOWANCE = 1 << 16 };

typedef enum feasibility packing_method(struct packing *packing);

/* Counts work. Returns false once the method must give up. */
static inline bool keep_working(struct packing *packing, uint64_t work)
{
    return ms_spend(packing->effort, work) && packing->effort->work < packing->work_limit;
}

/* A lower bound on the bins of one capacity that the items need. */
uint64_t ms_bin_bound(const struct items *items, uint64_t capacity);

/* These return false only if the items cannot fit. The first is cheaper, and weaker. */
bool ms_has_room(const struct items *items, const struct bins *bins);
bool ms_may_fit(const struct items *items, const struct bins *bins);

/* Tries the bounds, and then each method but LPT, with the same allowance of work for each. */
packing_method ms_pack;

/* Constructions, which do not count their work. LPT needs a place for every item, and fills in
 * `bin_of` even if a bin overflows. */
packing_method ms_lpt, ms_first_fit_decreasing;

/* Searches. Repair proves nothing. Column generation takes up to some hundreds of items. */
packing_method ms_repair, ms_bin_completion, ms_column_generation;

/* Opens as many bins like the first as it needs, and so fails only if the effort is spent. Every
 * item must have a size. */
packing_method ms_sequential_heuristic;

#endif
