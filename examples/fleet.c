/* Which two of three machines finish ten tasks soonest? */
#include <inttypes.h>
#include <makespan.h>
#include <stdio.h>

int main(void)
{
    const uint64_t startup[] = {1, 2, 3}, task_time[] = {3, 2, 2};
    makespan_problem *problem = makespan_problem_new(MAKESPAN_FLEET, MAKESPAN_DETAIL_PLAN);
    makespan_plan *plan;
    if (!problem || makespan_set(problem, MAKESPAN_OPT_TASKS, 10) ||
        makespan_set(problem, MAKESPAN_OPT_MAX_MACHINES, 2) ||
        makespan_add_machines(problem, 3, startup, task_time, NULL, NULL) ||
        makespan_solve(problem, &plan)) {
        fprintf(stderr, "%s\n", problem ? makespan_problem_message(problem) : "out of memory");
        return 1;
    }
    printf("done at %" PRIu64 "\n", makespan_get_count(plan, MAKESPAN_PLAN_MAKESPAN, 0));
    for (size_t entry = 0; entry < makespan_plan_entries(plan); entry++)
        printf("machine %" PRIu64 " takes %" PRIu64 " tasks\n",
               makespan_get_count(plan, MAKESPAN_ENTRY_ROW, entry),
               makespan_get_count(plan, MAKESPAN_ENTRY_TASKS, entry));
    makespan_plan_free(plan);
    makespan_problem_free(problem);
    return 0;
}
