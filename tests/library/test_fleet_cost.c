/* The cheapest fleet against trying every share of the tasks, and on problems too large for that.
 */
#include "support.h"

enum { MOST_ROWS = 200 };
#define NONE UINT64_MAX

static struct {
    size_t rows;
    uint64_t startup[MOST_ROWS], task_time[MOST_ROWS], count[MOST_ROWS], price[MOST_ROWS];
    uint64_t tasks, machines, deadline, step, minimum;
} fleet;

static makespan_problem *pose(void)
{
    makespan_problem *problem = makespan_problem_new(MAKESPAN_FLEET, MAKESPAN_DETAIL_PLAN);
    OK(makespan_add_machines(problem, fleet.rows, fleet.startup, fleet.task_time, fleet.count,
                             fleet.price));
    OK(makespan_set(problem, MAKESPAN_OPT_MINIMIZE, MAKESPAN_MINIMIZE_COST));
    OK(makespan_set(problem, MAKESPAN_OPT_TASKS, fleet.tasks));
    OK(makespan_set(problem, MAKESPAN_OPT_MAX_MACHINES, fleet.machines));
    OK(makespan_set(problem, MAKESPAN_OPT_BILLING_MINIMUM, fleet.minimum));
    if (fleet.step > 0)
        OK(makespan_set(problem, MAKESPAN_OPT_BILLING_STEP, fleet.step));
    if (fleet.deadline != NONE)
        OK(makespan_set(problem, MAKESPAN_OPT_DEADLINE, fleet.deadline));
    return problem;
}

static uint64_t total(const makespan_plan *plan, makespan_field field)
{
    return makespan_get_count(plan, field, 0);
}

static uint64_t bill(size_t row, uint64_t finish)
{
    uint64_t paid = fleet.step ? (finish + fleet.step - 1) / fleet.step * fleet.step : finish;
    return fleet.price[row] * (paid > fleet.minimum ? paid : fleet.minimum);
}

struct outcome {
    uint64_t cost, makespan;
};

/* The cheapest plan, and of those the soonest, that adds the machines from this one on. */
static struct outcome try_all(size_t row, uint64_t nth, uint64_t tasks, uint64_t machines)
{
    struct outcome best = {tasks == 0 ? 0 : NONE, 0};
    if (tasks == 0 || machines == 0 || row == fleet.rows)
        return best;
    if (nth == fleet.count[row])
        return try_all(row + 1, 0, tasks, machines);
    best = try_all(row, nth + 1, tasks, machines);
    for (uint64_t own = 1; own <= tasks; own++) {
        uint64_t finish = fleet.startup[row] + own * fleet.task_time[row];
        struct outcome rest = try_all(row, nth + 1, tasks - own, machines - 1);
        if (finish > fleet.deadline || rest.cost == NONE)
            continue;
        rest.cost += bill(row, finish);
        rest.makespan = finish > rest.makespan ? finish : rest.makespan;
        if (rest.cost < best.cost || (rest.cost == best.cost && rest.makespan < best.makespan))
            best = rest;
    }
    return best;
}

static void make_small_fleet(void)
{
    uint64_t left = 5;
    fleet.rows = between(1, 5);
    for (size_t row = 0; row < fleet.rows; row++) {
        size_t like = one_in(6) ? between(0, row) : row;
        fleet.startup[row] = like < row ? fleet.startup[like] : between(0, one_in(2) ? 1 : 12);
        fleet.task_time[row] = like < row ? fleet.task_time[like] : between(1, 7);
        fleet.price[row] = like < row ? fleet.price[like] : between(!one_in(8), one_in(2) ? 3 : 30);
        fleet.count[row] = between(row == 0, left < 2 ? left : 2);
        left -= fleet.count[row];
    }
    fleet.tasks = between(0, 12);
    fleet.machines = one_in(2) ? MAKESPAN_MAX : between(1, 4);
    fleet.deadline = one_in(4) ? NONE : between(0, 40);
    fleet.step = one_in(2) ? 0 : between(1, 13);
    fleet.minimum = one_in(2) ? 0 : between(1, 20);
}

static void assert_bound_holds(makespan_problem *problem, uint64_t least)
{
    makespan_plan *plan = solve(problem);
    assert_in_range(least, total(plan, MAKESPAN_PLAN_COST_BOUND), total(plan, MAKESPAN_PLAN_COST));
    assert_checker_accepts(problem, plan);
    makespan_plan_free(plan);
}

TEST(small_fleets_match_brute_force)
{
    for (int round = 0; round < 2000; round++) {
        make_small_fleet();
        struct outcome best = try_all(0, 0, fleet.tasks, fleet.machines);
        makespan_problem *problem = pose();
        makespan_plan *plan = solve(problem);
        assert_int_equal(makespan_plan_status(plan),
                         best.cost == NONE ? MAKESPAN_INFEASIBLE : MAKESPAN_OPTIMAL);
        if (best.cost != NONE) {
            assert_int_equal(total(plan, MAKESPAN_PLAN_COST), best.cost);
            assert_int_equal(total(plan, MAKESPAN_PLAN_COST_BOUND), best.cost);
            assert_int_equal(total(plan, MAKESPAN_PLAN_MAKESPAN), best.makespan);
            assert_checker_accepts(problem, plan);
            OK(makespan_set(problem, MAKESPAN_OPT_EFFORT, 0));
            assert_bound_holds(problem, best.cost);
        }
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
}

/* A plan is called optimal, with a bound at its own cost. Returns the checker's verdict. */
static makespan_status call_optimal(makespan_problem *problem, const makespan_plan *plan)
{
    static const makespan_field decisions[] = {MAKESPAN_ENTRY_ROW, MAKESPAN_ENTRY_COUNT,
                                               MAKESPAN_ENTRY_TASKS};
    char text[MAKESPAN_TEXT_SIZE];
    makespan_claim *claim = makespan_claim_new();
    for (size_t entry = 0; entry < makespan_plan_entries(plan); entry++) {
        for (size_t i = 0; i < LENGTH(decisions); i++) {
            makespan_get_fraction(plan, decisions[i], entry, text, sizeof text);
            OK(makespan_claim_state(claim, decisions[i], entry, text));
        }
    }
    makespan_get_fraction(plan, MAKESPAN_PLAN_COST, 0, text, sizeof text);
    if (one_in(2))
        OK(makespan_claim_state(claim, MAKESPAN_PLAN_COST_BOUND, 0, text));
    else
        makespan_claim_optimal(claim);
    makespan_plan *verdict;
    OK(makespan_verify_claim(problem, claim, &verdict));
    makespan_status status = makespan_plan_status(verdict);
    makespan_plan_free(verdict);
    makespan_claim_free(claim);
    return status;
}

TEST(the_checker_knows_if_the_fastest_plan_is_the_cheapest)
{
    for (int round = 0; round < 500; round++) {
        make_small_fleet();
        uint64_t least = try_all(0, 0, fleet.tasks, fleet.machines).cost;
        makespan_problem *problem = pose();
        OK(makespan_set(problem, MAKESPAN_OPT_MINIMIZE, MAKESPAN_MINIMIZE_TIME));
        makespan_plan *plan = solve(problem);
        if (least != NONE) {
            assert_checker_accepts(problem, plan);
            OK(makespan_set(problem, MAKESPAN_OPT_MINIMIZE, MAKESPAN_MINIMIZE_COST));
            assert_int_equal(call_optimal(problem, plan), total(plan, MAKESPAN_PLAN_COST) == least
                                                              ? MAKESPAN_OPTIMAL
                                                              : MAKESPAN_REJECTED);
        }
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
}

/* Makes the deadline a little later than the fastest plan's finish, or much later. */
static makespan_problem *pose_with_a_deadline(void)
{
    fleet.deadline = NONE;
    makespan_problem *problem = pose();
    OK(makespan_set(problem, MAKESPAN_OPT_MINIMIZE, MAKESPAN_MINIMIZE_TIME));
    makespan_plan *plan = solve(problem);
    uint64_t earliest = total(plan, MAKESPAN_PLAN_MAKESPAN);
    if (earliest < MAKESPAN_MAX / 8)
        fleet.deadline = earliest + between(0, one_in(2) ? earliest / 3 : earliest * 4);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
    return pose();
}

/* At this size the checker's table gives the least cost, so it judges both the plan and the bound.
 */
TEST(middling_fleets_match_the_checkers_table)
{
    for (int round = 0; round < 100; round++) {
        fleet.rows = between(2, 8);
        for (size_t row = 0; row < fleet.rows; row++) {
            fleet.startup[row] = between(0, 200);
            fleet.task_time[row] = between(3, 90);
            fleet.price[row] = between(800, 1200) / fleet.task_time[row];
            fleet.count[row] = between(1, 4);
        }
        fleet.tasks = between(20, 150);
        fleet.machines = one_in(2) ? MAKESPAN_MAX : between(2, 8);
        fleet.step = one_in(3) ? 0 : between(2, 300);
        fleet.minimum = one_in(2) ? 0 : between(1, 600);
        makespan_problem *problem = pose_with_a_deadline();
        makespan_plan *plan = solve(problem);
        assert_int_equal(makespan_plan_status(plan), MAKESPAN_OPTIMAL);
        assert_int_equal(call_optimal(problem, plan), MAKESPAN_OPTIMAL);
        makespan_plan_free(plan);
        makespan_problem_free(problem);
    }
}

static uint64_t up_to_bits(uint64_t most_bits)
{
    return between(1, UINT64_C(1) << between(0, most_bits));
}

static void make_huge_fleet(void)
{
    uint64_t times = up_to_bits(50), counts = up_to_bits(50), prices = up_to_bits(20);
    fleet.rows = between(1, one_in(10) ? MOST_ROWS : 6);
    for (size_t row = 0; row < fleet.rows; row++) {
        fleet.startup[row] = between(0, times * 8);
        fleet.task_time[row] = between(1, times);
        fleet.price[row] = between(1, prices);
        fleet.count[row] = between(1, counts);
    }
    fleet.tasks = up_to_bits(48);
    fleet.machines = one_in(2) ? MAKESPAN_MAX : between(1, counts);
    fleet.step = one_in(2) ? 0 : between(1, times * 8);
    fleet.minimum = one_in(2) ? 0 : between(1, times * 8);
}

TEST(more_effort_never_costs_more_nor_lowers_the_bound)
{
    mpq_t cost, bound, last_cost, last_bound;
    mpq_inits(cost, bound, last_cost, last_bound, NULL);
    for (int round = 0; round < 60; round++) {
        make_huge_fleet();
        makespan_problem *problem = pose_with_a_deadline();
        for (uint32_t effort = 0; effort < 4000000; effort = effort * 30 + 100000) {
            OK(makespan_set_decimal(problem, MAKESPAN_OPT_EFFORT, 0, effort));
            makespan_plan *plan = solve(problem);
            read_field(cost, plan, MAKESPAN_PLAN_COST, 0);
            read_field(bound, plan, MAKESPAN_PLAN_COST_BOUND, 0);
            assert_true(mpq_cmp(bound, cost) <= 0);
            assert_int_equal(makespan_plan_status(plan) == MAKESPAN_OPTIMAL,
                             mpq_equal(bound, cost));
            assert_true(effort == 0 ||
                        (mpq_cmp(cost, last_cost) <= 0 && mpq_cmp(bound, last_bound) >= 0));
            mpq_swap(cost, last_cost);
            mpq_swap(bound, last_bound);
            if (fleet.tasks > 1000)
                assert_checker_accepts(problem, plan);
            makespan_plan_free(plan);
        }
        makespan_problem_free(problem);
    }
    mpq_clears(cost, bound, last_cost, last_bound, NULL);
}

/* A slow machine does 4 tasks for 40, and a fast one 10 for 200. With K machines and 7K tasks, half
 * must be fast. */
TEST(a_trillion_machines_are_blended_exactly)
{
    const uint64_t trillion = 1000000000000;
    memset(&fleet, 0, sizeof fleet);
    fleet.rows = 2;
    for (size_t row = 0; row < 2; row++) {
        fleet.task_time[row] = row ? 4 : 10;
        fleet.price[row] = row ? 5 : 1;
        fleet.count[row] = 2 * trillion;
    }
    fleet.deadline = 40;
    fleet.machines = trillion;
    fleet.tasks = 7 * trillion;
    makespan_problem *problem = pose();
    makespan_plan *plan = solve(problem);
    assert_int_equal(makespan_plan_status(plan), MAKESPAN_OPTIMAL);
    assert_int_equal(total(plan, MAKESPAN_PLAN_COST), 120 * trillion);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
}

TEST(the_least_cost_needs_tasks_and_prices)
{
    const uint64_t one = 1, most = MAKESPAN_MAX;
    makespan_plan *plan;
    makespan_problem *problem = makespan_problem_new(MAKESPAN_FLEET, MAKESPAN_DETAIL_SUMMARY);
    OK(makespan_add_machines(problem, 1, &one, &one, NULL, NULL));
    OK(makespan_set(problem, MAKESPAN_OPT_MINIMIZE, MAKESPAN_MINIMIZE_COST));
    OK(makespan_set(problem, MAKESPAN_OPT_DEADLINE, most));
    assert_int_equal(makespan_solve(problem, &plan), MAKESPAN_ERROR_INVALID);
    assert_non_null(strstr(makespan_problem_message(problem), "tasks"));
    OK(makespan_set(problem, MAKESPAN_OPT_TASKS, most));
    assert_int_equal(makespan_solve(problem, &plan), MAKESPAN_ERROR_INVALID);
    assert_non_null(strstr(makespan_problem_message(problem), "prices"));
    OK(makespan_add_machines(problem, 1, &one, &one, NULL, &most));
    assert_int_equal(makespan_solve(problem, &plan), MAKESPAN_ERROR_TOO_LARGE);
    makespan_problem_free(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_fleets_match_brute_force),
        cmocka_unit_test(the_checker_knows_if_the_fastest_plan_is_the_cheapest),
        cmocka_unit_test(middling_fleets_match_the_checkers_table),
        cmocka_unit_test(more_effort_never_costs_more_nor_lowers_the_bound),
        cmocka_unit_test(a_trillion_machines_are_blended_exactly),
        cmocka_unit_test(the_least_cost_needs_tasks_and_prices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
