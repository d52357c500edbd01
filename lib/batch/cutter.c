/* Where to cut an ordered queue.
 *
 * Rows become runs (rules.c), and each run goes both to the search for the best cuts (window.c)
 * and to the greedy filling that the result is compared with. Neither looks back further than one
 * batch, so a problem that needs no entries never stores its rows.
 */
#include "cutter.h"

#include <inttypes.h>
#include <stdlib.h>

#include "entries.h"
#include "window.h"

/* A row makes at most three cuts for each item in its full batch, so batches of up to 100 items
 * never reach this limit. Long batches of many different runs can. */
enum { INNER_CUTS = 20000000, INNER_CUTS_PER_ROW = 300 };

struct greedy {
    struct load load;
    uint64_t slowness;
    struct wide cost, total; /* of the open batch, and of those before it */
    uint64_t position;
    bool keeps_cuts;
    struct vector cuts;
};

struct cutter {
    struct rules rules;
    struct window window;
    struct greedy greedy;
    bool runs_greedy;
    mpz_t skipped_cost;
    uint64_t rows, heavy_row;
};

void ms_cutter_free(struct cutter *cutter)
{
    if (!cutter)
        return;
    ms_rules_clear(&cutter->rules);
    ms_window_clear(&cutter->window);
    free(cutter->greedy.cuts.data);
    mpz_clear(cutter->skipped_cost);
    free(cutter);
}

struct cutter *ms_cutter_new(const makespan_problem *problem)
{
    struct cutter *cutter = calloc(1, sizeof *cutter);
    if (!cutter)
        return NULL;
    bool entries = problem->detail == MAKESPAN_DETAIL_PLAN;
    bool greedy = problem->option[MAKESPAN_OPT_GREEDY];
    ms_rules_init(&cutter->rules, problem);
    mpz_init(cutter->skipped_cost);
    cutter->runs_greedy = greedy || problem->detail < MAKESPAN_DETAIL_MAKESPAN;
    cutter->greedy.keeps_cuts = entries && greedy;
    if (ms_window_init(&cutter->window, entries && !greedy))
        return cutter;
    ms_cutter_free(cutter);
    return NULL;
}

static bool close_greedy_batch(struct greedy *greedy)
{
    greedy->total = wide_add(&greedy->total, &greedy->cost);
    greedy->load = (struct load){0};
    if (!greedy->keeps_cuts)
        return true;
    uint64_t *cut = ms_append(&greedy->cuts, sizeof *cut);
    if (cut)
        *cut = greedy->position;
    return cut != NULL;
}

static bool fill_greedily(struct greedy *greedy, const struct rules *rules, const struct run *run)
{
    for (uint64_t left = run->count; left > 0;) {
        uint64_t taken = room_for(rules, greedy->load, run->weight, left);
        if (taken == 0) {
            if (!close_greedy_batch(greedy))
                return false;
            continue;
        }
        if (greedy->load.items == 0 || run->slowness > greedy->slowness) {
            greedy->slowness = run->slowness;
            greedy->cost = run->cost;
        }
        add_to_load(&greedy->load, run->weight, taken);
        greedy->position += taken;
        left -= taken;
    }
    return true;
}

makespan_error ms_cutter_feed(makespan_problem *problem, struct cutter *cutter, struct item item)
{
    cutter->rows++;
    if (item.count == 0 || cutter->heavy_row > 0)
        return MAKESPAN_OK;
    if (item.weight > cutter->rules.capacity) {
        cutter->heavy_row = cutter->rows;
        return MAKESPAN_OK;
    }
    struct run run;
    bool safe = ms_make_run(&cutter->rules, &item, &run);
    if (safe && !ms_window_add(&cutter->window, &cutter->rules, &run))
        return ms_out_of_memory(problem);
    /* Greedy filling costs at most twice the best, so it needs no check of its own. */
    if (!safe || !wide_is_safe(ms_window_best(&cutter->window)))
        return ms_fail(problem, MAKESPAN_ERROR_TOO_LARGE,
                       "the time up to row %" PRIu64 " is too large to hold", cutter->rows);
    if (cutter->runs_greedy && !fill_greedily(&cutter->greedy, &cutter->rules, &run))
        return ms_out_of_memory(problem);
    if (run.skipped > 0) {
        mpz_t cost;
        mpz_addmul_ui(cutter->skipped_cost, wide_view(cost, &run.cost), run.skipped);
    }
    if (cutter->window.inner_cuts > INNER_CUTS + INNER_CUTS_PER_ROW * cutter->rows)
        return ms_fail(problem, MAKESPAN_ERROR_TOO_LARGE,
                       "by row %" PRIu64 " the counts leave too many places to cut; merge "
                       "similar rows, or allow fewer items in a batch",
                       cutter->rows);
    return MAKESPAN_OK;
}

/* Returns the limbs that the time takes. */
static size_t set_time(makespan_plan *plan, makespan_field field, const struct cutter *cutter,
                       const struct wide *cost)
{
    mpz_t view, total;
    mpz_init(total);
    mpz_add(total, cutter->skipped_cost, wide_view(view, cost));
    ms_plan_set(plan, field, total, cutter->rules.unit);
    size_t width = MAX(mpz_size(total), 1);
    mpz_clear(total);
    return width;
}

makespan_error ms_cutter_report(makespan_problem *problem, struct cutter *cutter,
                                makespan_plan *plan)
{
    if (cutter->heavy_row > 0) {
        ms_plan_set_count(plan, MAKESPAN_PLAN_HEAVY_ROW, cutter->heavy_row);
        ms_plan_refuse(plan, MAKESPAN_INFEASIBLE, "row %lu is heavier than the capacity",
                       cutter->heavy_row);
        return MAKESPAN_OK;
    }
    bool greedy = problem->option[MAKESPAN_OPT_GREEDY];
    const struct wide *best = ms_window_best(&cutter->window);
    struct wide filled = wide_add(&cutter->greedy.total, &cutter->greedy.cost);
    size_t width = set_time(plan, MAKESPAN_PLAN_MAKESPAN, cutter, greedy ? &filled : best);
    set_time(plan, MAKESPAN_PLAN_LOWER_BOUND, cutter, best);
    if (cutter->runs_greedy)
        set_time(plan, MAKESPAN_PLAN_GREEDY, cutter, &filled);
    ms_plan_set_count(plan, MAKESPAN_PLAN_EXACT, cutter->rules.exact);
    ms_plan_set_count(plan, MAKESPAN_PLAN_ITEMS, problem->population);
    ms_plan_rate(plan);
    if (problem->detail != MAKESPAN_DETAIL_PLAN)
        return MAKESPAN_OK;

    struct vector *cuts = &cutter->greedy.cuts;
    bool made = greedy ? problem->population == 0 || close_greedy_batch(&cutter->greedy)
                       : ms_window_cuts(&cutter->window, cuts);
    made = made && ms_batch_entries(problem, &cutter->rules, cuts, width, plan);
    return made ? MAKESPAN_OK : ms_out_of_memory(problem);
}
