/* The fleet solver against trying every set of machines, and against plain bisection. */
#include "support.h"

enum { MOST_ROWS = 3000, NONE = 1000000 };

struct fleet {
    size_t rows;
    uint64_t startup[MOST_ROWS], task_time[MOST_ROWS], count[MOST_ROWS], price[MOST_ROWS];
};

static struct fleet fleet;

static makespan_problem *pose(makespan_detail detail)
{
    makespan_problem *problem = makespan_problem_new(MAKESPAN_FLEET, detail);
    OK(makespan_add_machines(problem, fleet.rows, fleet.startup, fleet.task_time, fleet.count,
                             fleet.price));
    return problem;
}

/* least[k][m]: the least makespan of m tasks on at most k machines, by giving each machine every
 * possible number of tasks. */
enum { MOST_MACHINES = 10, MOST_TASKS = 130 };
static uint64_t least[MOST_MACHINES + 1][MOST_TASKS + 1];

static void offer_machine(uint64_t startup, uint64_t task_time)
{
    for (size_t k = MOST_MACHINES; k > 0; k--) {
        for (size_t m = 1; m <= MOST_TASKS; m++) {
            for (size_t own = 1; own <= m && startup + own * task_time < least[k][m]; own++) {
                uint64_t finish = startup + own * task_time, rest = least[k - 1][m - own];
                if (rest < least[k][m])
                    least[k][m] = finish > rest ? finish : rest;
            }
        }
    }
}

static void make_small_fleet(void)
{
    for (size_t k = 0; k <= MOST_MACHINES; k++)
        for (size_t m = 0; m <= MOST_TASKS; m++)
            least[k][m] = m == 0 ? 0 : NONE;
    fleet.rows = between(1, 5);
    for (size_t row = 0; row < fleet.rows; row++) {
        fleet.startup[row] = between(0, one_in(2) ? 2 : 12);
        fleet.task_time[row] = between(1, 5);
        fleet.count[row] = between(row == 0, 2);
        fleet.price[row] = between(0, 9);
        for (uint64_t i = 0; i < fleet.count[row]; i++)
            offer_machine(fleet.startup[row], fleet.task_time[row]);
    }
}

static uint64_t fewest_by(uint64_t time, uint64_t tasks)
{
    uint64_t machines = 0;
    while (machines <= MOST_MACHINES && least[machines][tasks] > time)
        machines++;
    return machines;
}

static void assert_plan(makespan_problem *problem, uint64_t tasks, uint64_t machines)
{
    makespan_plan *plan = solve(problem);
    uint64_t makespan = least[machines][tasks], shared = 0, cost = 0;
    assert_int_equal(makespan_plan_status(plan), MAKESPAN_OPTIMAL);
    assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_MAKESPAN, 0), makespan);
    assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_MACHINES_USED, 0),
                     fewest_by(makespan, tasks));
    for (size_t entry = 0; entry < makespan_plan_entries(plan); entry++) {
        uint64_t row = makespan_get_count(plan, MAKESPAN_ENTRY_ROW, entry) - 1;
        uint64_t count = makespan_get_count(plan, MAKESPAN_ENTRY_COUNT, entry);
        uint64_t each = makespan_get_count(plan, MAKESPAN_ENTRY_TASKS, entry);
        shared += count * each;
        cost += count * fleet.price[row] * (fleet.startup[row] + each * fleet.task_time[row]);
    }
    assert_int_equal(shared, tasks);
    assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_COST, 0), cost);
    assert_checker_accepts(problem, plan);
    makespan_plan_free(plan);
}

TEST(small_fleets_match_brute_force)
{
    for (int round = 0; round < 3000; round++) {
        make_small_fleet();
        uint64_t tasks = between(0, 25), most = between(1, MOST_MACHINES),
                 deadline = between(0, 12);
        makespan_problem *problem = pose(MAKESPAN_DETAIL_PLAN);
        OK(makespan_set(problem, MAKESPAN_OPT_MAX_MACHINES, most));
        OK(makespan_set(problem, MAKESPAN_OPT_TASKS, tasks));
        assert_plan(problem, tasks, most);

        OK(makespan_set(problem, MAKESPAN_OPT_DEADLINE, deadline));
        if (least[most][tasks] <= deadline) {
            assert_plan(problem, tasks, fewest_by(deadline, tasks));
        } else {
            makespan_plan *plan = solve(problem);
            assert_int_equal(makespan_plan_status(plan), MAKESPAN_INFEASIBLE);
            assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_LOWER_BOUND, 0),
                             least[most][tasks]);
            makespan_plan_free(plan);
        }
        makespan_problem_free(problem);

        problem = pose(MAKESPAN_DETAIL_PLAN);
        OK(makespan_set(problem, MAKESPAN_OPT_MAX_MACHINES, most));
        OK(makespan_set(problem, MAKESPAN_OPT_DEADLINE, deadline));
        for (tasks = 0; least[most][tasks + 1] <= deadline;)
            tasks++;
        assert_plan(problem, tasks, most);
        makespan_problem_free(problem);
    }
}

static uint64_t up_to_bits(uint64_t most_bits)
{
    return UINT64_C(1) << between(0, most_bits);
}

/* The checker bisects with a sort, so it is a separate judge of the search at any size. */
static void assert_checker_accepts_a_plan(uint64_t tasks, uint64_t machines)
{
    makespan_problem *problem = pose(MAKESPAN_DETAIL_PLAN);
    OK(makespan_set(problem, MAKESPAN_OPT_TASKS, tasks));
    OK(makespan_set(problem, MAKESPAN_OPT_MAX_MACHINES, between(1, machines)));
    makespan_plan *plan = solve(problem);
    assert_checker_accepts(problem, plan);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
}

TEST(large_fleets_pass_the_checker)
{
    for (int round = 0; round < 1500; round++) {
        uint64_t startups = up_to_bits(62), task_times = up_to_bits(one_in(2) ? 8 : 62);
        uint64_t counts = one_in(2) ? 1 : up_to_bits(50);
        fleet.rows = between(1, one_in(20) ? MOST_ROWS : 40);
        for (size_t row = 0; row < fleet.rows; row++) {
            fleet.startup[row] = between(0, startups);
            fleet.task_time[row] = between(1, task_times);
            fleet.count[row] = between(1, counts);
        }
        assert_checker_accepts_a_plan(between(1, up_to_bits(62)), fleet.rows * counts);
    }
}

/* Many rows and long work: the search starts from an estimate, which few task times can fool. */
TEST(estimates_do_not_change_the_answer)
{
    for (int round = 0; round < 150; round++) {
        uint64_t fastest = up_to_bits(20), spread = up_to_bits(20) - 1, startups = up_to_bits(16);
        uint64_t counts = one_in(2) ? 1 : up_to_bits(20);
        fleet.rows = between(1001, 1200);
        for (size_t row = 0; row < fleet.rows; row++) {
            fleet.startup[row] = between(0, startups);
            fleet.task_time[row] = between(fastest, fastest + spread);
            fleet.count[row] = between(row == 0, counts);
        }
        assert_checker_accepts_a_plan(between(1, up_to_bits(30)) * counts << 10,
                                      fleet.rows * counts);
    }
}

TEST(times_past_64_bits_are_exact)
{
    fleet.rows = 1;
    fleet.startup[0] = 7;
    fleet.task_time[0] = 3000000000000000000;
    fleet.count[0] = 2;
    makespan_problem *problem = pose(MAKESPAN_DETAIL_MAKESPAN);
    OK(makespan_set(problem, MAKESPAN_OPT_TASKS, 1000000000000000));
    makespan_plan *plan = solve(problem);
    assert_fraction(plan, MAKESPAN_PLAN_MAKESPAN, "1500000000000000000000000000000007");
    makespan_plan_free(plan);
    makespan_problem_free(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_fleets_match_brute_force),
        cmocka_unit_test(large_fleets_pass_the_checker),
        cmocka_unit_test(estimates_do_not_change_the_answer),
        cmocka_unit_test(times_past_64_bits_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
