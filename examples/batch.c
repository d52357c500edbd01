/* Streams a queue in blocks, in flat memory, and reads the least time as an exact fraction. */
#include <makespan.h>
#include <stdio.h>

int main(void)
{
    const uint64_t weight[] = {5, 5, 10}, speed[] = {3, 4, 7};
    makespan_problem *problem = makespan_problem_new(MAKESPAN_BATCH, MAKESPAN_DETAIL_SUMMARY);
    int failed = !problem || makespan_set(problem, MAKESPAN_OPT_CAPACITY, 10) ||
                 makespan_set(problem, MAKESPAN_OPT_LENGTH, 1);
    for (int block = 0; block < 1000 && !failed; block++)
        failed = makespan_add_items(problem, 3, weight, speed, NULL) != MAKESPAN_OK;
    makespan_plan *plan;
    if (failed || makespan_solve(problem, &plan)) {
        fprintf(stderr, "%s\n", problem ? makespan_problem_message(problem) : "out of memory");
        return 1;
    }
    char time[MAKESPAN_TEXT_SIZE];
    makespan_get_fraction(plan, MAKESPAN_PLAN_MAKESPAN, 0, time, sizeof time);
    printf("the queue takes %s\n", time);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
    return 0;
}
