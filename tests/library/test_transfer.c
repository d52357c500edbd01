/* The transfer solver against a plain simulation in exact fractions. */
#include "queues.h"

static makespan_plan *compare_with_simulation(const struct instance *queue, makespan_order order)
{
    size_t rows[MOST_FILES], count = plain_order(queue, order, rows);
    simulate(queue, rows, count, 0);
    makespan_problem *problem = pose(queue, order, MAKESPAN_DETAIL_PLAN);
    makespan_plan *plan = solve(problem);
    assert_field(plan, MAKESPAN_PLAN_MAKESPAN, 0, times.total);
    assert_int_equal(makespan_plan_entries(plan), queue->files);
    assert_true(queue->latency_ms > 0 || makespan_get_count(plan, MAKESPAN_PLAN_EXACT, 0));
    for (size_t entry = 0, finished = queue->files - count; entry < queue->files; entry++) {
        size_t row = makespan_get_count(plan, MAKESPAN_ENTRY_ROW, entry) - 1;
        if (entry >= finished)
            assert_int_equal(row, rows[entry - finished]);
        assert_field(plan, MAKESPAN_ENTRY_START, entry, times.start[row]);
        assert_field(plan, MAKESPAN_ENTRY_FINISH, entry, times.finish[row]);
    }
    assert_checker_accepts(problem, plan);
    makespan_problem_free(problem);

    problem = pose(queue, order, MAKESPAN_DETAIL_MAKESPAN);
    makespan_plan *brief = solve(problem);
    assert_field(brief, MAKESPAN_PLAN_MAKESPAN, 0, times.total);
    makespan_plan_free(brief);
    makespan_problem_free(problem);
    return plan;
}

TEST(timelines_match_a_plain_simulation)
{
    for (int round = 0; round < 4000; round++) {
        struct instance queue = random_queue(12);
        makespan_plan_free(compare_with_simulation(&queue, (makespan_order)between(0, 2)));
    }
}

TEST(no_order_beats_the_lower_bound)
{
    mpq_t bound, least;
    mpq_inits(bound, least, NULL);
    for (int round = 0; round < 1000; round++) {
        struct instance queue = random_queue(5);
        makespan_plan *plan = compare_with_simulation(&queue, MAKESPAN_ORDER_GIVEN);
        read_field(bound, plan, MAKESPAN_PLAN_LOWER_BOUND, 0);
        brute_force(&queue, least);
        assert_true(mpq_cmp(least, bound) >= 0);
        makespan_plan_free(plan);
    }
    mpq_clears(bound, least, NULL);
}

/* With latency near a file's moving time, each file magnifies the rounding of those before it. */
TEST(queues_that_magnify_rounding_stay_accurate)
{
    for (uint64_t parallel = 3; parallel <= 8; parallel++) {
        struct instance queue = {
            .files = MOST_FILES, .bandwidth = 1000003, .parallel = parallel, .latency_ms = 1700};
        for (size_t row = 0; row < queue.files; row++)
            queue.size[row] = between(400000, 600000);
        makespan_plan *plan = compare_with_simulation(&queue, MAKESPAN_ORDER_GIVEN);
        assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_SENSITIVE, 0), 0);
        makespan_plan_free(plan);
    }
}

int main(void)
{
    prepare_times();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timelines_match_a_plain_simulation),
        cmocka_unit_test(no_order_beats_the_lower_bound),
        cmocka_unit_test(queues_that_magnify_rounding_stay_accurate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
