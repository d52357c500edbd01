#include "search.h"

enum { WORK_BETWEEN_LOOKS = 1 << 22 };

struct effort ms_effort(const makespan_problem *problem)
{
    uint64_t whole = problem->option[MAKESPAN_OPT_EFFORT];
    uint64_t billionths = problem->option_billionths[MAKESPAN_OPT_EFFORT];
    return (struct effort){
        .problem = problem,
        .budget = whole * WORK_PER_EFFORT + billionths * WORK_PER_EFFORT / BILLION,
    };
}

bool ms_look_up(struct effort *effort)
{
    const makespan_problem *problem = effort->problem;
    if (!ms_is_spent(effort) && problem->watcher &&
        problem->watcher(problem->watcher_context, effort->work, effort->budget))
        effort->budget = effort->work;
    effort->next_look = MIN(effort->work + WORK_BETWEEN_LOOKS, effort->budget);
    return !ms_is_spent(effort);
}
