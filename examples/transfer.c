/* Three files share 90 MB/s, two at a time. When is each done? */
#include <makespan.h>
#include <stdio.h>

int main(void)
{
    const uint64_t megabytes[] = {900, 180, 450};
    makespan_problem *problem = makespan_problem_new(MAKESPAN_TRANSFER, MAKESPAN_DETAIL_PLAN);
    makespan_plan *plan;
    if (!problem || makespan_set(problem, MAKESPAN_OPT_BANDWIDTH, 90) ||
        makespan_set(problem, MAKESPAN_OPT_PARALLEL, 2) ||
        makespan_add_files(problem, 3, megabytes, NULL) || makespan_solve(problem, &plan)) {
        fprintf(stderr, "%s\n", problem ? makespan_problem_message(problem) : "out of memory");
        return 1;
    }
    for (size_t entry = 0; entry < makespan_plan_entries(plan); entry++)
        printf("file %.0f is done at %g s\n", makespan_get_double(plan, MAKESPAN_ENTRY_ROW, entry),
               makespan_get_double(plan, MAKESPAN_ENTRY_FINISH, entry));
    makespan_plan_free(plan);
    makespan_problem_free(problem);
    return 0;
}
