/* What the header promises beyond the answers. */
#include "support.h"

static const uint64_t zero = 0, one = 1, most = MAKESPAN_MAX, too_much = MAKESPAN_MAX + 1;

#define FAILS(call, error, words)                                                                  \
    (assert_int_equal(call, MAKESPAN_ERROR_##error),                                               \
     assert_non_null(strstr(makespan_problem_message(problem), words)))

TEST(bad_calls_say_why_and_add_nothing)
{
    makespan_plan *plan;
    assert_null(makespan_problem_new((makespan_model)99, MAKESPAN_DETAIL_PLAN));
    makespan_problem *problem = makespan_problem_new(MAKESPAN_FLEET, MAKESPAN_DETAIL_PLAN);
    FAILS(makespan_solve(problem, &plan), INVALID, "neither tasks nor deadline");
    assert_null(plan);
    FAILS(makespan_set(problem, MAKESPAN_OPT_CAPACITY, 1), INVALID, "no option");
    FAILS(makespan_set(problem, MAKESPAN_OPT_MAX_MACHINES, 0), INVALID, "above 0");
    FAILS(makespan_set(problem, MAKESPAN_OPT_TASKS, too_much), TOO_LARGE, "at most");
    FAILS(makespan_set_decimal(problem, MAKESPAN_OPT_TASKS, 1, 5), INVALID, "whole number");
    FAILS(makespan_add_files(problem, 1, &one, NULL), INVALID, "cannot take transfer rows");
    FAILS(makespan_add_machines(problem, 1, NULL, &one, NULL, NULL), INVALID, "NULL");
    FAILS(makespan_add_machines(problem, 1, &too_much, &one, NULL, NULL), TOO_LARGE, "row 1");
    FAILS(makespan_add_machines(problem, 2, (uint64_t[]){0, 0}, (uint64_t[]){1, 0}, NULL, NULL),
          INVALID, "row 2");

    OK(makespan_set(problem, MAKESPAN_OPT_TASKS, 1));
    plan = solve(problem);
    assert_int_equal(makespan_plan_status(plan), MAKESPAN_INFEASIBLE);
    makespan_plan_free(plan);
    OK(makespan_add_machines(problem, 1, &zero, &one, &most, NULL));
    FAILS(makespan_add_machines(problem, 1, &zero, &one, NULL, NULL), TOO_LARGE, "add up");
    makespan_problem_free(problem);
    makespan_problem_free(NULL);
    makespan_plan_free(NULL);
    makespan_claim_free(NULL);
}

TEST(a_stream_goes_on_after_a_solve_and_counts_in_64_bits)
{
    makespan_plan *verdict;
    const uint64_t count = 3000000000;
    makespan_problem *problem = makespan_problem_new(MAKESPAN_BATCH, MAKESPAN_DETAIL_SUMMARY);
    FAILS(makespan_add_items(problem, 1, &one, &one, NULL), INVALID, "capacity is not set");
    OK(makespan_set(problem, MAKESPAN_OPT_CAPACITY, 2));
    for (uint64_t blocks = 1; blocks <= 3; blocks++) {
        OK(makespan_add_items(problem, 1, &one, &one, &count));
        makespan_plan *plan = solve(problem);
        assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_ITEMS, 0), blocks * count);
        assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_MAKESPAN, 0), blocks * count / 2);
        FAILS(makespan_verify(problem, plan, &verdict), INVALID, "streaming");
        makespan_plan_free(plan);
    }
    FAILS(makespan_set(problem, MAKESPAN_OPT_CAPACITY, 3), INVALID, "before");
    makespan_problem_clear(problem);
    OK(makespan_set(problem, MAKESPAN_OPT_CAPACITY, 3));
    makespan_problem_free(problem);
}

static void note_progress(void *furthest, uint64_t done, uint64_t rows)
{
    assert_true(done < rows);
    *(uint64_t *)furthest = done;
}

TEST(long_solves_and_checks_report_progress)
{
    enum { ROWS = 5000 };
    uint64_t solved = 0, checked = 0;
    makespan_problem *problem = makespan_problem_new(MAKESPAN_BATCH, MAKESPAN_DETAIL_PLAN);
    OK(makespan_set(problem, MAKESPAN_OPT_CAPACITY, 3));
    for (int row = 0; row < ROWS; row++)
        OK(makespan_add_items(problem, 1, &one, &one, NULL));
    makespan_set_progress(problem, note_progress, &solved);
    makespan_plan *plan = solve(problem);
    makespan_set_progress(problem, note_progress, &checked);
    assert_checker_accepts(problem, plan);
    assert_true(solved > ROWS / 2 && checked > ROWS / 2);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
}

static makespan_plan *plan_one_file(uint64_t size, uint64_t bandwidth)
{
    makespan_problem *problem = makespan_problem_new(MAKESPAN_TRANSFER, MAKESPAN_DETAIL_PLAN);
    OK(makespan_set(problem, MAKESPAN_OPT_BANDWIDTH, bandwidth));
    OK(makespan_add_files(problem, 1, &size, NULL));
    makespan_plan *plan = solve(problem);
    makespan_problem_free(problem);
    return plan;
}

static void assert_decimal(uint64_t size, uint64_t bandwidth, unsigned places, const char *expected)
{
    static const makespan_field fields[] = {MAKESPAN_PLAN_MAKESPAN, MAKESPAN_ENTRY_FINISH};
    makespan_plan *plan = plan_one_file(size, bandwidth);
    for (size_t i = 0; i < LENGTH(fields); i++) {
        char text[MAKESPAN_TEXT_SIZE];
        assert_int_equal(makespan_get_decimal(plan, fields[i], 0, places, text, sizeof text),
                         strlen(expected));
        assert_string_equal(text, expected);
        assert_int_equal(makespan_get_count(plan, fields[i], 0), size / bandwidth);
    }
    makespan_plan_free(plan);
}

TEST(decimals_round_half_up)
{
    assert_decimal(1, 8, 2, "0.13");
    assert_decimal(5, 2, 0, "3");
    assert_decimal(2, 3, 9, "0.666666667");
    assert_decimal(1, 2000000000, 9, "0.000000001");
    assert_decimal(1, 2000000001, 9, "0.000000000");
    assert_decimal(19999999999, 2000000000, 9, "10.000000000");
    assert_decimal(most, 1, 9, "9223372036854775807.000000000");
    assert_decimal(most - 1, most, 20, "0.99999999999999999989");
}

TEST(text_is_cut_as_snprintf_cuts_it_and_missing_fields_are_empty)
{
    char text[4];
    makespan_plan *plan = plan_one_file(200, 3);
    assert_int_equal(makespan_get_fraction(plan, MAKESPAN_PLAN_MAKESPAN, 0, text, sizeof text), 5);
    assert_string_equal(text, "200");
    assert_int_equal(makespan_get_decimal(plan, MAKESPAN_ENTRY_FINISH, 0, 9, NULL, 0), 12);
    assert_false(makespan_plan_has(plan, MAKESPAN_PLAN_COST));
    assert_int_equal(makespan_get_decimal(plan, MAKESPAN_ENTRY_FINISH, 1, 9, text, sizeof text), 0);
    assert_int_equal(makespan_get_count(plan, (makespan_field)999, 0), 0);
    makespan_plan_free(plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_calls_say_why_and_add_nothing),
        cmocka_unit_test(a_stream_goes_on_after_a_solve_and_counts_in_64_bits),
        cmocka_unit_test(long_solves_and_checks_report_progress),
        cmocka_unit_test(decimals_round_half_up),
        cmocka_unit_test(text_is_cut_as_snprintf_cuts_it_and_missing_fields_are_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
