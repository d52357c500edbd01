/* A split's bounds and advice come from a search, which the checker need not be able to repeat. It
 * rejects what its own trials refute, and marks a bound that they cannot confirm. */
#include "quality.h"

#include "trial.h"

struct judge {
    struct check *check;
    struct trial trial;
    size_t used;
    mpq_t time, reached;
    const char *flaw;   /* why the plan is not the best, whatever its makespan */
    bool is_count_open; /* fewer machines may meet the deadline */
    bool is_count_unconfirmed;
};

/* Reads a count that need not be stated. Gives 0 if it is not. */
static bool read_advice(struct check *check, makespan_field field, uint64_t *value)
{
    *value = 0;
    return ms_decision(check, WHOLE_PLAN, field, value);
}

static bool judge_machine_count(struct judge *judge)
{
    struct check *check = judge->check;
    uint64_t low = 1, fewest = 1, enough = judge->used, stated;
    ms_option_seconds(judge->time, check->problem, MAKESPAN_OPT_DEADLINE);
    while (low < enough) {
        uint64_t machines = low + (enough - low) / 2;
        enum finding finding = ms_trial(&judge->trial, judge->time, machines);
        if (finding == POSSIBLE)
            enough = machines;
        else
            low = machines + 1;
        fewest = finding == IMPOSSIBLE ? low : fewest;
    }
    ms_plan_set_count(check->verdict, MAKESPAN_PLAN_MACHINES_BOUND, fewest);
    if (!read_advice(check, MAKESPAN_PLAN_MACHINES_BOUND, &stated))
        return false;
    judge->flaw = enough < judge->used ? "fewer machines can meet the deadline" : NULL;
    judge->is_count_open = fewest < judge->used;
    judge->is_count_unconfirmed =
        stated > fewest || (check->claim->optimal && judge->is_count_open);
    return stated <= enough ||
           ms_reject(check, "machines_bound is stated as %lu, but %lu can meet the deadline",
                     stated, enough);
}

/* The floor is the soonest that the longest lot can end. */
static bool judge_floor(struct judge *judge)
{
    struct check *check = judge->check;
    const struct workshop *shop = judge->trial.shop;
    uint64_t row, enough;
    if (!read_advice(check, MAKESPAN_PLAN_FLOOR_ROW, &row) ||
        !read_advice(check, MAKESPAN_PLAN_ENOUGH_MACHINES, &enough))
        return false;
    ms_workshop_soonest(shop, shop->falling[0], judge->time);
    bool is_longest = false;
    for (const struct lot *lot = shop->lots; lot < shop->lots + shop->lot_count; lot++)
        is_longest |= lot->first_task + 1 == row && lot->load == shop->falling[0];
    if (row > 0 && !is_longest)
        return ms_reject(check, "floor_row is stated as %lu, but that is not the longest", row);
    if (enough > 0 && ms_trial(&judge->trial, judge->time, enough) == IMPOSSIBLE)
        return ms_reject(check, "enough_machines is stated as %lu, but so few cannot finish by %s",
                         enough, SHOWN(judge->time));
    return true;
}

static bool judge_all(struct judge *judge, const mpq_t rival)
{
    struct check *check = judge->check;
    makespan_plan *verdict = check->verdict;
    bool has_deadline = check->problem->given[MAKESPAN_OPT_DEADLINE];
    mpq_ptr bound = ms_plan_total(verdict, MAKESPAN_PLAN_LOWER_BOUND);
    mpq_srcptr makespan = verdict->totals[MAKESPAN_PLAN_MAKESPAN];
    mpq_set(judge->reached, mpq_cmp(rival, makespan) < 0 ? rival : makespan);
    if (judge->used > 0) {
        if ((has_deadline && !judge_machine_count(judge)) || !judge_floor(judge))
            return false;
        ms_trial_bound(&judge->trial,
                       has_deadline ? judge->used : check->problem->option[MAKESPAN_OPT_MACHINES],
                       bound, judge->reached);
    }
    if (!ms_conclude_search(check, MAKESPAN_PLAN_MAKESPAN, MAKESPAN_PLAN_LOWER_BOUND,
                            judge->reached, judge->flaw))
        return false;
    if (judge->is_count_open)
        verdict->status = MAKESPAN_FEASIBLE;
    if (judge->is_count_unconfirmed)
        ms_plan_set_count(verdict, MAKESPAN_PLAN_UNCONFIRMED, 1);
    return true;
}

bool ms_judge_split(const struct workshop *shop, size_t used, const mpq_t rival)
{
    struct judge judge = {.check = shop->check, .used = used};
    mpq_inits(judge.time, judge.reached, NULL);
    bool right = ms_trial_open(&judge.trial, shop) ? judge_all(&judge, rival)
                                                   : ms_check_out_of_memory(shop->check);
    ms_trial_close(&judge.trial);
    mpq_clears(judge.time, judge.reached, NULL);
    return right;
}
