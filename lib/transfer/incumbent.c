/* What the methods of choosing an order share: their state, and the best order so far. */
#include <stdlib.h>

#include "orders.h"

bool ms_order_search_init(struct search *search)
{
    size_t rows = search->problem->rows.length;
    search->effort = ms_effort(search->problem);
    mpq_init(search->trial_time);
    if (!ms_ticks_init(&search->ticks, search->problem, search->incumbent))
        return false;
    search->trial = *search->incumbent;
    search->incumbent->files = ms_new_array(rows, sizeof(struct keyed));
    search->started = ms_new_array(rows, sizeof(struct keyed));
    search->simulation = ms_simulation_new(&search->ticks);
    search->saved = ms_simulation_new(&search->ticks);
    ms_ticks_mark(&search->ticks, &search->trial);
    return search->incumbent->files && search->started && search->simulation && search->saved;
}

void ms_order_search_clear(struct search *search)
{
    mpq_clear(search->trial_time);
    ms_ticks_clear(&search->ticks);
    free(search->trial.files);
    free(search->started);
    free(search->simulation);
    free(search->saved);
}

bool ms_try_order(struct search *search, const struct queue *queue)
{
    ms_spend(&search->effort, ms_timeline_run(search->timeline, queue, search->started));
    ms_timeline_makespan(search->timeline, search->trial_time);
    if (search->has_incumbent &&
        mpq_cmp(search->trial_time, search->plan->totals[MAKESPAN_PLAN_MAKESPAN]) >= 0)
        return false;
    struct keyed *beaten = search->incumbent->files;
    search->incumbent->files = search->started;
    search->started = beaten;
    ms_timeline_report(search->timeline, search->plan);
    search->has_incumbent = true;
    return true;
}
