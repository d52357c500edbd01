/* Splits five tasks over two machines, and reads the plan's members. */
#include <makespan.h>
#include <stdio.h>

int main(void)
{
    const uint64_t duration[] = {3, 3, 2, 2, 2};
    makespan_problem *problem = makespan_problem_new(MAKESPAN_SPLIT, MAKESPAN_DETAIL_PLAN);
    makespan_plan *plan;
    if (!problem || makespan_set(problem, MAKESPAN_OPT_MACHINES, 2) ||
        makespan_add_tasks(problem, 5, duration, NULL) || makespan_solve(problem, &plan)) {
        fprintf(stderr, "%s\n", problem ? makespan_problem_message(problem) : "out of memory");
        return 1;
    }
    for (size_t member = 0; member < makespan_plan_members(plan); member++)
        printf("task %g is done at %g\n", makespan_get_double(plan, MAKESPAN_MEMBER_ROW, member),
               makespan_get_double(plan, MAKESPAN_MEMBER_FINISH, member));
    makespan_plan_free(plan);
    makespan_problem_free(problem);
    return 0;
}
