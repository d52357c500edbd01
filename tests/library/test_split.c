/* The split solver, against brute force and against fleet. */
#include "split_cases.h"

static struct outcome outcome_of(const struct split *split, const makespan_plan *plan)
{
    size_t machine_of[MOST_TASKS];
    unsigned seen = 0;
    assert_int_equal(makespan_plan_members(plan), split->tasks);
    for (size_t member = 0; member < split->tasks; member++) {
        uint64_t row = makespan_get_count(plan, MAKESPAN_MEMBER_ROW, member);
        machine_of[row - 1] = makespan_get_count(plan, MAKESPAN_MEMBER_MACHINE, member) - 1;
        assert_in_range(machine_of[row - 1], 0, split->machines - 1);
        seen |= 1U << (row - 1);
    }
    assert_int_equal(seen + 1, 1U << split->tasks);
    return run_split(split, machine_of);
}

static void assert_is_best(const struct split *split, const struct truth *truth,
                           const makespan_plan *plan)
{
    size_t machines = machines_for(split, truth);
    struct outcome outcome = outcome_of(split, plan);
    assert_int_equal(makespan_plan_status(plan), MAKESPAN_OPTIMAL);
    assert_int_equal(outcome.makespan, truth->soonest[machines]);
    assert_int_equal(parts_of(plan, MAKESPAN_PLAN_MAKESPAN), outcome.makespan);
    assert_int_equal(count_of(plan, MAKESPAN_PLAN_MACHINES_USED), outcome.used);
    assert_int_equal(makespan_plan_entries(plan), outcome.used);
    assert_in_range(outcome.used, 1, machines);
    if (split->deadline == NEVER && split->rows == 0)
        assert_int_equal(outcome.used, truth->most_used);
    uint64_t enough = count_of(plan, MAKESPAN_PLAN_ENOUGH_MACHINES);
    if (enough > 0 && enough < MOST_MACHINES)
        assert_int_equal(truth->soonest[enough], truth->soonest[MOST_MACHINES]);
}

TEST(small_splits_are_proved_optimal)
{
    for (int trial = 0; trial < 3000; trial++) {
        struct split split = random_split();
        struct truth truth = brute_force(&split);
        makespan_problem *problem = pose(&split);
        makespan_plan *plan = solve(problem);
        if (machines_for(&split, &truth) > 0) {
            assert_is_best(&split, &truth, plan);
            assert_checker_accepts(problem, plan);
        } else {
            assert_int_equal(makespan_plan_status(plan), MAKESPAN_INFEASIBLE);
            assert_int_equal(count_of(plan, MAKESPAN_PLAN_UNCONFIRMED), 0);
            assert_int_equal(parts_of(plan, MAKESPAN_PLAN_LOWER_BOUND), truth.soonest[split.most]);
        }
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_splits_are_proved_optimal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
