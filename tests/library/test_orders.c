/* The best and mixed orders of a transfer, against brute force. */
#include "queues.h"

/* The plan's times are those of its own order. */
static void assert_plan_is_true(const struct instance *queue, const makespan_plan *plan)
{
    size_t rows[MOST_FILES], count = 0;
    assert_int_equal(makespan_plan_entries(plan), queue->files);
    for (size_t entry = 0; entry < queue->files; entry++)
        if (makespan_get_count(plan, MAKESPAN_ENTRY_SLOT, entry) > 0)
            rows[count++] = makespan_get_count(plan, MAKESPAN_ENTRY_ROW, entry) - 1;
    simulate(queue, rows, count, 0);
    assert_field(plan, MAKESPAN_PLAN_MAKESPAN, 0, times.total);
    for (size_t entry = 0; entry < queue->files; entry++) {
        size_t row = makespan_get_count(plan, MAKESPAN_ENTRY_ROW, entry) - 1;
        assert_field(plan, MAKESPAN_ENTRY_START, entry, times.start[row]);
        assert_field(plan, MAKESPAN_ENTRY_FINISH, entry, times.finish[row]);
    }
}

static void assert_best_is_proved(const struct instance *queue, const mpq_t least)
{
    makespan_problem *problem = pose(queue, MAKESPAN_ORDER_BEST, MAKESPAN_DETAIL_PLAN);
    makespan_plan *plan = solve(problem), *summary;
    assert_int_equal(makespan_plan_status(plan), MAKESPAN_OPTIMAL);
    assert_field(plan, MAKESPAN_PLAN_MAKESPAN, 0, least);
    assert_field(plan, MAKESPAN_PLAN_LOWER_BOUND, 0, least);
    assert_plan_is_true(queue, plan);
    assert_checker_accepts(problem, plan);
    OK(makespan_solve_summary(problem, &summary));
    assert_field(summary, MAKESPAN_PLAN_MAKESPAN, 0, least);
    makespan_plan_free(summary);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
}

TEST(the_best_order_is_found_and_proved)
{
    mpq_t least;
    mpq_init(least);
    for (int round = 0; round < 330; round++) {
        struct instance queue = round < 100   ? random_queue(4)
                                : round < 300 ? contested_queue(3, 6)
                                              : contested_queue(7, 7);
        brute_force(&queue, least);
        assert_best_is_proved(&queue, least);
    }
    mpq_clear(least);
}

TEST(the_mixed_order_has_the_best_number_of_slots)
{
    mpq_t least;
    mpq_init(least);
    for (int round = 0; round < 300; round++) {
        struct instance queue = round < 50 ? random_queue(6) : contested_queue(3, 20);
        makespan_problem *problem = pose(&queue, MAKESPAN_ORDER_MIXED, MAKESPAN_DETAIL_PLAN);
        makespan_plan *plan = solve(problem);
        size_t rows[MOST_FILES], count = plain_order(&queue, MAKESPAN_ORDER_SMALLEST, rows);
        assert_true(makespan_plan_has(plan, MAKESPAN_PLAN_LARGEST_SLOTS));
        for (size_t slots = 0; slots <= queue.parallel; slots++) {
            simulate(&queue, rows, count, slots);
            if (slots == 0 || mpq_cmp(times.total, least) < 0)
                mpq_set(least, times.total);
            if (slots == makespan_get_count(plan, MAKESPAN_PLAN_LARGEST_SLOTS, 0))
                assert_field(plan, MAKESPAN_PLAN_MAKESPAN, 0, times.total);
        }
        assert_field(plan, MAKESPAN_PLAN_MAKESPAN, 0, least);
        assert_plan_is_true(&queue, plan);
        assert_checker_accepts(problem, plan);
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
    mpq_clear(least);
}

static void find_makespan(mpq_t makespan, makespan_problem *problem)
{
    makespan_plan *plan = solve(problem);
    read_field(makespan, plan, MAKESPAN_PLAN_MAKESPAN, 0);
    assert_checker_accepts(problem, plan);
    makespan_plan_free(plan);
}

TEST(no_rule_and_no_lesser_effort_beats_the_search)
{
    static const makespan_order rules[] = {MAKESPAN_ORDER_SMALLEST, MAKESPAN_ORDER_LARGEST,
                                           MAKESPAN_ORDER_GIVEN, MAKESPAN_ORDER_MIXED};
    mpq_t before, after;
    mpq_inits(before, after, NULL);
    int improvements = 0;
    for (int round = 0; round < 20; round++) {
        struct instance queue = contested_queue(12, 80);
        makespan_problem *problem = pose(&queue, MAKESPAN_ORDER_BEST, MAKESPAN_DETAIL_PLAN);
        OK(makespan_set(problem, MAKESPAN_OPT_EFFORT, 0));
        find_makespan(before, problem);
        for (size_t i = 0; i < LENGTH(rules); i++) {
            OK(makespan_set(problem, MAKESPAN_OPT_ORDER, rules[i]));
            find_makespan(after, problem);
            assert_true(mpq_cmp(before, after) <= 0);
        }
        OK(makespan_set(problem, MAKESPAN_OPT_ORDER, MAKESPAN_ORDER_BEST));
        for (uint32_t billionths = 300000; billionths < 9000000; billionths *= 3) {
            OK(makespan_set_decimal(problem, MAKESPAN_OPT_EFFORT, 0, billionths));
            find_makespan(after, problem);
            assert_true(mpq_cmp(after, before) <= 0);
            improvements += mpq_cmp(after, before) < 0;
            mpq_swap(before, after);
        }
        makespan_problem_free(problem);
    }
    assert_true(improvements > 0);
    mpq_clears(before, after, NULL);
}

static int stop_at_third_call(void *calls, uint64_t work, uint64_t budget)
{
    assert_true(work <= budget);
    return ++*(int *)calls == 3;
}

TEST(a_stopped_search_gives_its_best_plan)
{
    struct instance queue = {.files = 60, .bandwidth = 1000, .parallel = 4, .latency_ms = 1200};
    for (size_t row = 0; row < queue.files; row++)
        queue.size[row] = between(1, 800);
    makespan_problem *problem = pose(&queue, MAKESPAN_ORDER_BEST, MAKESPAN_DETAIL_PLAN);
    int calls = 0;
    OK(makespan_set(problem, MAKESPAN_OPT_EFFORT, 1000000));
    makespan_watch_search(problem, stop_at_third_call, &calls);
    makespan_plan *plan = solve(problem);
    assert_int_equal(calls, 3);
    assert_plan_is_true(&queue, plan);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
}

int main(void)
{
    prepare_times();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_order_is_found_and_proved),
        cmocka_unit_test(the_mixed_order_has_the_best_number_of_slots),
        cmocka_unit_test(no_rule_and_no_lesser_effort_beats_the_search),
        cmocka_unit_test(a_stopped_search_gives_its_best_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
