/* Each method of choosing an order by itself, against a plain simulation and brute force. */
#include "queues.h"

#include "transfer/orders.h"

static struct search search;

/* The search has no incumbent yet, and a bound of 0. Its trial is in the order asked for. */
static void open_search(const struct instance *instance, makespan_order order)
{
    static struct queue queue;
    makespan_problem *problem = pose(instance, MAKESPAN_ORDER_BEST, MAKESPAN_DETAIL_PLAN);
    assert_true(ms_queue_new(&queue, problem, order));
    search = (struct search){problem, ms_timeline_new(problem, queue.slots), ms_plan_new(),
                             .incumbent = &queue};
    assert_true(ms_order_search_init(&search));
}

static void close_search(void)
{
    ms_order_search_clear(&search);
    free(search.incumbent->files);
    makespan_plan_free(search.plan);
    ms_timeline_free(search.timeline);
    makespan_problem_free((makespan_problem *)search.problem);
}

static bool has_bytes_left(const struct instance *instance)
{
    for (size_t row = 0; row < instance->files; row++)
        if (instance->size[row] > 0 && instance->done[row] < 100 * MAKESPAN_PERCENT)
            return true;
    return false;
}

static struct instance moving_queue(size_t least_files, size_t most_files)
{
    struct instance instance;
    do
        instance = contested_queue(least_files, most_files);
    while (!has_bytes_left(&instance));
    return instance;
}

/* Sizes so large and so near that 64-bit ticks cannot tell the orders apart. */
static struct instance nearly_tied_queue(void)
{
    struct instance instance = {.files = between(4, 6),
                                .bandwidth = between(8, 20),
                                .file_rate = 7,
                                .parallel = between(2, 3)};
    for (size_t row = 0; row < instance.files; row++)
        instance.size[row] = between(1, 3) * (UINT64_C(1) << 61) + between(0, 40);
    return instance;
}

/* Sets times.total by the plain simulation. */
static void simulate_files(const struct instance *instance, const struct keyed *files, size_t count,
                           size_t from_end)
{
    size_t rows[MOST_FILES];
    for (size_t i = 0; i < count; i++)
        rows[i] = files[i].index;
    simulate(instance, rows, count, from_end);
}

/* There are 2^61 ticks in the time that the files take one after another. */
static int64_t in_ticks(struct instance instance, const mpq_t seconds)
{
    mpq_t ticks;
    mpq_init(ticks);
    mpq_mul_2exp(ticks, seconds, 61);
    size_t rows[MOST_FILES], count = plain_order(&instance, MAKESPAN_ORDER_GIVEN, rows);
    instance.parallel = 1;
    simulate(&instance, rows, count, 0);
    mpq_div(ticks, ticks, times.total);
    mpz_set_q(mpq_numref(ticks), ticks);
    int64_t whole = mpz_get_si(mpq_numref(ticks));
    mpq_clear(ticks);
    return whole;
}

TEST(a_simulation_is_within_its_stated_error)
{
    for (int round = 0; round < 500; round++) {
        struct instance instance = moving_queue(3, 8);
        open_search(&instance, MAKESPAN_ORDER_GIVEN);
        struct queue *queue = &search.trial;
        queue->largest_slots = one_in(2) ? 0 : queue->slots;
        simulate_files(&instance, queue->files, queue->count, queue->largest_slots);
        int64_t error = ms_simulate(search.simulation, queue) - in_ticks(instance, times.total);
        assert_true(llabs(error) <= ms_ticks_error(&search.ticks, queue->count));
        close_search();
    }
}

TEST(no_order_ends_before_the_bound_of_its_beginning)
{
    for (int round = 0; round < 500; round++) {
        struct instance instance = moving_queue(3, 8);
        open_search(&instance, MAKESPAN_ORDER_GIVEN);
        const struct queue *queue = &search.trial;
        size_t started = between(1, queue->count);
        int64_t alone = 0;
        for (size_t i = started; i < queue->count; i++)
            alone += (int64_t)queue->files[i].key;
        ms_simulation_start(search.simulation, queue->files, started);
        int64_t bound = ms_simulation_bound(search.simulation, queue->count - started, alone);
        simulate_files(&instance, queue->files, queue->count, 0);
        assert_true(bound - in_ticks(instance, times.total) <=
                    ms_ticks_error(&search.ticks, queue->count));
        close_search();
    }
}

TEST(branch_and_bound_alone_matches_brute_force)
{
    mpq_t least;
    mpq_init(least);
    for (int round = 0; round < 300; round++) {
        struct instance instance = round % 2 ? nearly_tied_queue() : moving_queue(3, 5);
        open_search(&instance, MAKESPAN_ORDER_GIVEN);
        ms_try_order(&search, &search.trial);
        struct order_tree *tree = ms_order_tree_new(&search);
        for (int turn = 0; !ms_branch_and_bound(tree, between(1, 5000)); turn++)
            assert_true(turn < 100000);
        brute_force(&instance, least);
        assert_field(search.plan, MAKESPAN_PLAN_MAKESPAN, 0, least);
        ms_order_tree_free(tree);
        close_search();
    }
    mpq_clear(least);
}

/* It promises no optimum, but a few files have few local ones. */
TEST(local_search_alone_keeps_a_true_order_and_mostly_finds_the_best)
{
    mpq_t least;
    mpq_init(least);
    int improvable = 0, missed = 0;
    for (int round = 0; round < 150; round++) {
        struct instance instance = moving_queue(4, 5);
        instance.latency_ms = 0; /* so all is exact */
        instance.file_rate = instance.bandwidth / 2 + 1;
        open_search(&instance, MAKESPAN_ORDER_GIVEN);
        mpq_srcptr makespan = search.plan->totals[MAKESPAN_PLAN_MAKESPAN];
        brute_force(&instance, least);
        ms_try_order(&search, &search.trial);
        improvable += !mpq_equal(makespan, least);
        ms_local_search(&search, 50000);
        missed += !mpq_equal(makespan, least);
        simulate_files(&instance, search.incumbent->files, search.incumbent->count, 0);
        assert_true(mpq_equal(makespan, times.total));
        close_search();
    }
    assert_true(improvable > 40 && missed <= improvable / 10);
    mpq_clear(least);
}

/* Each file that starts is the largest or the smallest left, as the plain times of those before it
 * say. A case at the threshold itself passes either way. */
TEST(the_backlog_rule_takes_the_largest_file_when_the_link_runs_short)
{
    for (int round = 0; round < 200; round++) {
        struct instance instance = {.files = between(5, 14),
                                    .bandwidth = 100,
                                    .parallel = between(1, 4),
                                    .latency_ms = between(100, 3000)};
        for (size_t row = 0; row < instance.files; row++)
            instance.size[row] = between(row == 0, one_in(3) ? 900 : 30);
        open_search(&instance, MAKESPAN_ORDER_SMALLEST);
        struct keyed order[MOST_FILES], *front = search.trial.files, *back = front + instance.files;
        ms_simulate_by_backlog(search.simulation, &search.trial, 2 * search.ticks.latency, order);
        simulate_files(&instance, order, instance.files, 0);
        double busy_until = 0, latency = (double)instance.latency_ms / 1000;
        for (size_t i = 0; i < instance.files; i++) {
            double now = mpq_get_d(times.start[order[i].index]);
            double spare = busy_until - (now + 2 * latency);
            bool largest = spare * spare < 1e-18 ? order[i].index != front->index : spare < 0;
            assert_int_equal(order[i].index, largest ? (--back)->index : front++->index);
            busy_until =
                MAX(busy_until, now + latency) + (double)instance.size[order[i].index] / 100;
        }
        close_search();
    }
}

static makespan_status status_of(const struct instance *instance, makespan_order order,
                                 uint32_t billionths_of_effort)
{
    makespan_problem *problem = pose(instance, order, MAKESPAN_DETAIL_SUMMARY);
    OK(makespan_set_decimal(problem, MAKESPAN_OPT_EFFORT, 0, billionths_of_effort));
    makespan_plan *plan = solve(problem);
    makespan_status status = makespan_plan_status(plan);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
    return status;
}

/* One slot that took the large files would leave the link idle during each latency, and two would
 * leave too few for the small files. With no effort, there is no search. */
TEST(only_the_backlog_rule_keeps_this_link_full)
{
    struct instance instance = {.files = 58, .bandwidth = 100, .parallel = 4, .latency_ms = 1000};
    for (size_t row = 0; row < instance.files; row++)
        instance.size[row] = row < 50 ? 0 : 300;
    assert_int_equal(status_of(&instance, MAKESPAN_ORDER_MIXED, 0), MAKESPAN_FEASIBLE);
    assert_int_equal(status_of(&instance, MAKESPAN_ORDER_BEST, 0), MAKESPAN_OPTIMAL);
}

/* The link is never full, so two slots must share the sizes evenly, as 3 + 3 and 2 + 2 + 2 do.
 * There are too many files for branch and bound. */
TEST(only_local_search_evens_these_slots)
{
    struct instance instance = {.files = 55, .bandwidth = 100, .file_rate = 1, .parallel = 2};
    for (size_t row = 0; row < instance.files; row++)
        instance.size[row] = row < 2 ? 3 : row < 5 ? 2 : 100;
    assert_int_equal(status_of(&instance, MAKESPAN_ORDER_BEST, 0), MAKESPAN_FEASIBLE);
    assert_int_equal(status_of(&instance, MAKESPAN_ORDER_BEST, 10000000), MAKESPAN_OPTIMAL);
}

/* Two of the three files share a slot, so no order meets the bound of 7.5 s. */
TEST(only_branch_and_bound_proves_this_order)
{
    struct instance instance = {3, {4, 5, 6}, .bandwidth = 100, .file_rate = 1, .parallel = 2};
    assert_int_equal(status_of(&instance, MAKESPAN_ORDER_BEST, 0), MAKESPAN_FEASIBLE);
    assert_int_equal(status_of(&instance, MAKESPAN_ORDER_BEST, 10000000), MAKESPAN_OPTIMAL);
}

int main(void)
{
    prepare_times();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_simulation_is_within_its_stated_error),
        cmocka_unit_test(no_order_ends_before_the_bound_of_its_beginning),
        cmocka_unit_test(branch_and_bound_alone_matches_brute_force),
        cmocka_unit_test(local_search_alone_keeps_a_true_order_and_mostly_finds_the_best),
        cmocka_unit_test(the_backlog_rule_takes_the_largest_file_when_the_link_runs_short),
        cmocka_unit_test(only_the_backlog_rule_keeps_this_link_full),
        cmocka_unit_test(only_local_search_evens_these_slots),
        cmocka_unit_test(only_branch_and_bound_proves_this_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
