/* The batch solver against trying every last batch, item by item, in exact fractions. */
#include "support.h"

enum { MOST_ROWS = 5000, MOST_ITEMS = 400 };

struct queue {
    size_t rows;
    uint64_t weight[MOST_ROWS], value[MOST_ROWS], count[MOST_ROWS];
    uint64_t capacity, max_items, setup, length;
    bool padded, counted;
};

static struct queue queue;
static size_t row_of[MOST_ITEMS];
static mpq_t best[MOST_ITEMS + 1];

static makespan_problem *pose_options(makespan_detail detail)
{
    makespan_problem *problem = makespan_problem_new(MAKESPAN_BATCH, detail);
    OK(makespan_set(problem, MAKESPAN_OPT_CAPACITY, queue.capacity));
    OK(makespan_set(problem, MAKESPAN_OPT_SETUP, queue.setup));
    OK(makespan_set(problem, MAKESPAN_OPT_PADDED, queue.padded));
    if (queue.max_items > 0)
        OK(makespan_set(problem, MAKESPAN_OPT_MAX_ITEMS, queue.max_items));
    if (queue.length > 0)
        OK(makespan_set(problem, MAKESPAN_OPT_LENGTH, queue.length));
    return problem;
}

static makespan_problem *add_rows(makespan_problem *problem, size_t first, size_t end)
{
    for (size_t row = first, block = 0; row < end; row += block) {
        block = between(1, end - row);
        OK(makespan_add_items(problem, block, queue.weight + row, queue.value + row,
                              queue.counted ? queue.count + row : NULL));
    }
    return problem;
}

static makespan_problem *pose(makespan_detail detail)
{
    return add_rows(pose_options(detail), 0, queue.rows);
}

/* Poses the queue in random segments, with a checkpoint every `stride` rows. Counts in
 * joins[1] those that join before their end, and in joins[0] the others. */
static makespan_problem *pose_in_segments(makespan_detail detail, size_t stride, size_t *joins)
{
    makespan_problem *problem = pose_options(detail), *segment = pose_options(detail);
    for (size_t first = 0, end = 0; first < queue.rows; first = end) {
        end = between(first + 1, queue.rows);
        makespan_problem_clear(segment);
        size_t row;
        for (row = first; row + stride < end; row += stride)
            makespan_checkpoint(add_rows(segment, row, row + stride));
        add_rows(segment, row, end);
        int joined = 0;
        for (row = first; row + stride < end && !joined; row += stride)
            joined =
                makespan_join(add_rows(problem, row, row + stride), segment, row + stride - first);
        if (!joined)
            add_rows(problem, row, end);
        joins[joined]++;
    }
    makespan_problem_free(segment);
    return problem;
}

/* Returns false if items first..end-1 do not fit together. */
static bool batch_time(mpq_t time, size_t first, size_t end)
{
    uint64_t weight = 0, heaviest = 0, slowest = queue.value[row_of[first]];
    for (size_t item = first; item < end; item++) {
        uint64_t own = queue.weight[row_of[item]], value = queue.value[row_of[item]];
        weight += own;
        heaviest = own > heaviest ? own : heaviest;
        if (queue.length > 0 ? value < slowest : value > slowest)
            slowest = value;
    }
    if (queue.length > 0)
        mpq_set_ui(time, queue.length + queue.setup * slowest, slowest);
    else
        mpq_set_ui(time, slowest + queue.setup, 1);
    mpq_canonicalize(time);
    return (queue.padded ? heaviest * (end - first) : weight) <= queue.capacity &&
           (queue.max_items == 0 || end - first <= queue.max_items);
}

static size_t solve_plainly(mpq_t greedy)
{
    size_t items = 0;
    for (size_t row = 0; row < queue.rows; row++)
        for (uint64_t i = 0; i < queue.count[row]; i++)
            row_of[items++] = row;
    mpq_t time;
    mpq_init(time);
    for (size_t end = 1; end <= items; end++) {
        for (size_t first = end; first-- > 0 && batch_time(time, first, end);) {
            mpq_add(time, time, best[first]);
            if (first + 1 == end || mpq_cmp(time, best[end]) < 0)
                mpq_set(best[end], time);
        }
    }
    mpq_set_ui(greedy, 0, 1);
    for (size_t first = 0, end = 1; first < items; first = end++) {
        while (end < items && batch_time(time, first, end + 1))
            end++;
        batch_time(time, first, end);
        mpq_add(greedy, greedy, time);
    }
    mpq_clear(time);
    return items;
}

static void make_queue(size_t most_rows, uint64_t most_count)
{
    queue.rows = between(0, most_rows);
    queue.capacity = between(1, one_in(2) ? 8 : 40);
    queue.max_items = one_in(3) ? between(1, 6) : 0;
    queue.setup = one_in(3) ? between(1, 5) : 0;
    queue.length = one_in(2) ? between(1, 100) : 0;
    queue.padded = one_in(3);
    queue.counted = most_count > 1;
    uint64_t heaviest = between(1, queue.capacity), largest = one_in(2) ? 3 : one_in(2) ? 100 : 999;
    bool falling = one_in(4);
    for (size_t row = 0; row < queue.rows; row++) {
        queue.weight[row] = between(0, heaviest);
        queue.value[row] = between(queue.length > 0, largest);
        if (falling && !one_in(12))
            queue.value[row] = queue.length > 0 ? row + 1 : queue.rows - row;
        queue.count[row] = queue.counted ? between(0, one_in(2) ? 3 : most_count) : 1;
    }
}

static void compare_all_details(void)
{
    mpq_t greedy;
    mpq_init(greedy);
    size_t items = solve_plainly(greedy);
    for (makespan_detail detail = 0; detail <= MAKESPAN_DETAIL_MAKESPAN; detail++) {
        makespan_problem *problem = pose(detail);
        makespan_plan *plan = solve(problem);
        assert_field(plan, MAKESPAN_PLAN_MAKESPAN, 0, best[items]);
        if (detail != MAKESPAN_DETAIL_MAKESPAN)
            assert_field(plan, MAKESPAN_PLAN_GREEDY, 0, greedy);
        if (detail == MAKESPAN_DETAIL_PLAN) {
            assert_checker_accepts(problem, plan);
            makespan_plan_free(plan);
            OK(makespan_set(problem, MAKESPAN_OPT_GREEDY, 1));
            plan = solve(problem);
            assert_field(plan, MAKESPAN_PLAN_MAKESPAN, 0, greedy);
            assert_checker_accepts(problem, plan);
        }
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
    mpq_clear(greedy);
}

TEST(single_items_match_brute_force)
{
    for (int round = 0; round < 4000; round++) {
        make_queue(one_in(8) ? 120 : 14, 1);
        compare_all_details();
    }
}

TEST(runs_match_their_items_one_by_one)
{
    for (int round = 0; round < 3000; round++) {
        make_queue(8, MOST_ITEMS / 8);
        compare_all_details();
    }
}

TEST(huge_runs_pass_the_checker)
{
    for (int round = 0; round < 300; round++) {
        make_queue(40, 1000000000000);
        if (one_in(2))
            queue.capacity *= between(1, 1000000000);
        makespan_problem *problem = pose(MAKESPAN_DETAIL_PLAN);
        makespan_plan *plan = solve(problem);
        assert_true(makespan_plan_entries(plan) <= 5 * queue.rows);
        assert_checker_accepts(problem, plan);
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
}

TEST(segments_match_brute_force)
{
    mpq_t greedy;
    mpq_init(greedy);
    size_t joins[2] = {0};
    for (int round = 0; round < 3000; round++) {
        bool counted = one_in(4);
        make_queue(counted ? 30 : 80, counted ? 12 : 1);
        size_t items = solve_plainly(greedy);
        makespan_detail detail = one_in(8) ? MAKESPAN_DETAIL_SUMMARY : MAKESPAN_DETAIL_MAKESPAN;
        makespan_problem *problem = pose_in_segments(detail, between(1, 3), joins);
        makespan_plan *plan = solve(problem);
        assert_field(plan, MAKESPAN_PLAN_MAKESPAN, 0, best[items]);
        assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_ITEMS, 0), items);
        if (detail == MAKESPAN_DETAIL_SUMMARY)
            assert_field(plan, MAKESPAN_PLAN_GREEDY, 0, greedy);
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
    assert_true(joins[0] > 1000 && joins[1] > 1000);
    mpq_clear(greedy);
}

/* With a capacity of 1, a segment converges at its first row. */
static int join_last_two(makespan_problem *problem, makespan_problem *segment)
{
    makespan_checkpoint(add_rows(segment, 1, 2));
    return makespan_join(add_rows(problem, 0, 2), add_rows(segment, 2, 3), 1);
}

TEST(a_join_hides_nothing_that_the_rows_would_show)
{
    const uint64_t heavy = 2;
    queue = (struct queue){
        .rows = 3, .weight = {1, 1, 1}, .value = {1, 1, 101}, .capacity = 1, .length = 1};
    makespan_problem *problem = pose_options(MAKESPAN_DETAIL_MAKESPAN),
                     *segment = pose_options(MAKESPAN_DETAIL_MAKESPAN);
    assert_true(join_last_two(problem, segment));
    assert_false(makespan_join(problem, segment, 1));
    assert_int_equal(makespan_add_items(segment, 1, &heavy, &heavy, NULL), MAKESPAN_ERROR_INVALID);
    makespan_plan *plan = solve(problem);
    assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_EXACT, 0), 0);
    makespan_plan_free(plan);
    OK(makespan_add_items(problem, 1, &heavy, &heavy, NULL));
    plan = solve(problem);
    assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_HEAVY_ROW, 0), 4);
    makespan_plan_free(plan);

    /* In turn: a row that is too heavy, a time that is too large only in all, and other options. */
    const uint64_t scales[][2] = {{1, 1}, {UINT64_C(1) << 24, UINT64_C(1) << 24}, {1, 2}};
    for (size_t i = 0; i < 3; i++) {
        queue.weight[2] = i == 0 ? heavy : 1;
        queue.value[2] = 1;
        makespan_problem *both[] = {problem, segment};
        for (size_t side = 0; side < 2; side++) {
            makespan_problem_clear(both[side]);
            OK(makespan_set(both[side], MAKESPAN_OPT_LENGTH, UINT64_C(1) << 62));
            OK(makespan_set(both[side], MAKESPAN_OPT_SPEED_SCALE, scales[i][side]));
        }
        assert_false(join_last_two(problem, segment));
    }
    makespan_problem_free(problem);
    makespan_problem_free(segment);
}

TEST(bounds_hold_the_exact_time_closely)
{
    mpq_t exact, low, high;
    mpq_inits(exact, low, high, NULL);
    size_t joins[2] = {0};
    for (int round = 0; round < 1500; round++) {
        queue = (struct queue){.rows = between(1, one_in(10) ? MOST_ROWS : 300),
                               .capacity = between(1, 255),
                               .length = between(1, 100)};
        uint64_t heaviest = between(1, one_in(2) ? queue.capacity : 1 + queue.capacity / 30);
        uint64_t fastest = between(1, 100), shape = between(0, 3);
        for (size_t row = 0; row < queue.rows; row++) {
            queue.weight[row] = between(1, heaviest);
            queue.value[row] = shape == 0   ? 1 + row % fastest
                               : shape == 1 ? fastest - row % fastest
                                            : between(1, fastest);
        }
        makespan_problem *problems[] = {
            pose(MAKESPAN_DETAIL_MAKESPAN), pose(MAKESPAN_DETAIL_BOUNDS),
            pose_in_segments(MAKESPAN_DETAIL_BOUNDS, between(1, 1 + queue.rows / 10), joins)};
        makespan_plan *plans[] = {solve(problems[0]), solve(problems[1]), solve(problems[2])};
        read_field(exact, plans[0], MAKESPAN_PLAN_MAKESPAN, 0);
        read_field(low, plans[1], MAKESPAN_PLAN_LOWER_BOUND, 0);
        read_field(high, plans[1], MAKESPAN_PLAN_MAKESPAN, 0);
        assert_true(mpq_cmp(low, exact) <= 0 && mpq_cmp(exact, high) <= 0);
        assert_field(plans[2], MAKESPAN_PLAN_LOWER_BOUND, 0, low);
        assert_field(plans[2], MAKESPAN_PLAN_MAKESPAN, 0, high);
        mpq_sub(high, high, low);
        assert_true(mpq_cmp_ui(high, queue.rows * queue.length, UINT64_C(1) << 50) <= 0);
        for (size_t i = 0; i < 3; i++) {
            makespan_plan_free(plans[i]);
            makespan_problem_free(problems[i]);
        }
    }
    assert_true(joins[0] > 500 && joins[1] > 500);
    mpq_clears(exact, low, high, NULL);
}

TEST(an_item_that_fits_no_batch_is_named)
{
    queue = (struct queue){.rows = 3, .weight = {5, 11, 12}, .value = {1, 1, 1}, .capacity = 10};
    for (makespan_detail detail = 0; detail <= MAKESPAN_DETAIL_BOUNDS; detail++) {
        makespan_problem *problem = pose(detail);
        makespan_plan *plan = solve(problem);
        assert_int_equal(makespan_plan_status(plan), MAKESPAN_INFEASIBLE);
        assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_HEAVY_ROW, 0), 2);
        assert_false(makespan_plan_has(plan, MAKESPAN_PLAN_MAKESPAN));
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
}

/* An argument is a pattern for the tests to run. */
int main(int count, char **arguments)
{
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    for (size_t i = 0; i <= MOST_ITEMS; i++)
        mpq_init(best[i]);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_items_match_brute_force),
        cmocka_unit_test(runs_match_their_items_one_by_one),
        cmocka_unit_test(huge_runs_pass_the_checker),
        cmocka_unit_test(segments_match_brute_force),
        cmocka_unit_test(a_join_hides_nothing_that_the_rows_would_show),
        cmocka_unit_test(bounds_hold_the_exact_time_closely),
        cmocka_unit_test(an_item_that_fits_no_batch_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
