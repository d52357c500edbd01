/* Regrouped batches, against trying every grouping. */
#include "groupings.h"

TEST(small_groupings_are_proved_and_every_bound_is_true)
{
    for (int trial = 0; trial < 1500; trial++) {
        make_queue(between(1, one_in(8) ? FEW : 7));
        uint64_t best = brute_force((size_t[FEW]){0}, 0, 0);
        struct outcome outcome = solve_and_replay(1000000000);
        assert_int_equal(outcome.makespan, best);
        assert_int_equal(outcome.bound, best);
        outcome = solve_and_replay((uint32_t)between(0, 30000));
        assert_in_range(best, outcome.bound, outcome.makespan);
    }
}

TEST(more_effort_is_never_worse_and_a_stream_gives_the_same)
{
    int improved = 0;
    for (int trial = 0; trial < 40; trial++) {
        make_queue(between(20, MOST_ITEMS));
        struct outcome first = solve_and_replay(0), last = first;
        for (uint32_t effort = 400000; effort <= 6400000; effort *= 4) {
            struct outcome next = solve_and_replay(effort);
            assert_in_range(next.makespan, next.bound, last.makespan);
            assert_in_range(next.bound, last.bound, next.makespan);
            last = next;
        }
        improved += last.makespan < first.makespan;
        makespan_problem *problem = pose(MAKESPAN_DETAIL_SUMMARY, 6400000);
        makespan_plan *plan = solve(problem);
        assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_MAKESPAN, 0), last.makespan);
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
    assert_true(improved >= 5);
}

/* Best fit makes 4+4, 3+3+3 and 3, where 4+3+3 twice is enough. */
TEST(packing_is_compared_with_best_fit)
{
    queue = (struct queue){6,           {3, 3, 3, 3, 4, 4}, .capacity = 10, .max_items = 6,
                           .window = 6, .packs = true};
    makespan_problem *problem = pose(MAKESPAN_DETAIL_SUMMARY, 1000000000);
    makespan_plan *plan = solve(problem);
    assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_MAKESPAN, 0), 2);
    assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_BEST_FIT, 0), 3);
    makespan_plan_free(plan);
    OK(makespan_set(problem, MAKESPAN_OPT_SETUP, 1));
    assert_int_equal(makespan_solve(problem, &plan), MAKESPAN_ERROR_INVALID);
    makespan_problem_free(problem);
}

TEST(padded_lengths_are_proved_with_no_search)
{
    for (int trial = 0; trial < 50; trial++) {
        make_queue(MOST_ITEMS);
        queue.padded = true;
        queue.by_speed = false;
        memcpy(queue.value, queue.weight, sizeof queue.value);
        struct outcome outcome = solve_and_replay(0);
        assert_int_equal(outcome.bound, outcome.makespan);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_groupings_are_proved_and_every_bound_is_true),
        cmocka_unit_test(more_effort_is_never_worse_and_a_stream_gives_the_same),
        cmocka_unit_test(packing_is_compared_with_best_fit),
        cmocka_unit_test(padded_lengths_are_proved_with_no_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
