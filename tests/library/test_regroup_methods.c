/* Each regrouping method alone against trying every grouping, and a queue that needs each. */
#include "groupings.h"

#include "batch/regroup/methods.h"

enum { AMPLE_WORK = 1 << 16, EFFORT_OF_1 = 1000000000 };

static makespan_problem *posed;
static struct rules rules;
static struct effort effort;
static struct instance instance;

/* Each item begins in a batch of its own. */
static void begin(void)
{
    posed = pose(MAKESPAN_DETAIL_PLAN, EFFORT_OF_1);
    effort = ms_effort(posed);
    ms_rules_init(&rules, posed);
    OK(ms_instance_init(&instance, &rules, &posed->rows, (uint32_t)queue.items));
}

/* Returns the incumbent's time, which must be what its batches take. */
static uint64_t end(void)
{
    size_t batch_of[MOST_ITEMS];
    for (uint32_t item = 0; item < instance.count; item++)
        batch_of[instance.place[item]] = instance.batch[item];
    uint64_t time = instance.time.limb[0];
    assert_int_equal(time_of(batch_of, queue.items), time);
    ms_instance_clear(&instance);
    ms_rules_clear(&rules);
    makespan_problem_free(posed);
    return time;
}

/* Its weights may be 0, equal, or the whole capacity, and that may be the largest allowed. */
static uint64_t make_small_queue(bool may_pad, bool has_one_duration)
{
    make_queue(between(1, 7));
    queue.window = queue.items;
    queue.by_speed = queue.packs = false;
    queue.padded &= may_pad;
    queue.setup += queue.value[0] == 0; /* the searches need a cost above 0 */
    uint64_t scale = one_in(4) ? MAKESPAN_MAX / queue.capacity : 1;
    queue.capacity *= scale;
    for (size_t i = 0; i < queue.items; i++) {
        queue.weight[i] = queue.weight[i] * scale - (queue.weight[i] * scale > 1 && one_in(3));
        queue.value[i] = queue.value[has_one_duration ? 0 : i];
    }
    return brute_force((size_t[FEW]){0}, 0, 0);
}

TEST(constructions_are_valid_and_bounds_are_true)
{
    bool (*const constructions[])(struct instance *) = {ms_cut_as_given, ms_cut_by_duration,
                                                        ms_cut_by_class, ms_best_fit_decreasing};
    for (int trial = 0; trial < 1000; trial++) {
        uint64_t best = make_small_queue(true, false);
        for (size_t i = 0; i < LENGTH(constructions) - queue.padded; i++) {
            begin();
            ms_counting_bound(&instance);
            uint64_t by_counting = instance.bound.limb[0];
            assert_true(queue.padded || ms_bin_packing_bound(&instance, &effort));
            assert_in_range(instance.bound.limb[0], by_counting, best);
            assert_true(constructions[i](&instance));
            assert_in_range(end(), best, NEVER - 1);
        }
    }
}

TEST(the_exact_methods_prove_the_best)
{
    for (int trial = 0; trial < 2000; trial++) {
        bool as_bins = trial % 2;
        uint64_t best = make_small_queue(!as_bins, as_bins);
        begin();
        if (as_bins)
            assert_true(ms_pack_as_bins(&instance, &effort));
        else
            ms_branch_on_batches(&instance, &effort, WORK_PER_EFFORT);
        bool may_give_up = as_bins && (queue.max_items < queue.items || queue.capacity > 100);
        uint64_t bound = instance.bound.limb[0], time = end();
        assert_in_range(best, bound, time);
        assert_true(bound == time || may_give_up);
    }
}

TEST(branch_and_bound_proves_nothing_if_its_work_runs_out)
{
    for (int trial = 0; trial < 300; trial++) {
        uint64_t best = make_small_queue(true, false);
        begin();
        ms_branch_on_batches(&instance, &effort, between(0, 300));
        uint64_t bound = instance.bound.limb[0];
        assert_in_range(best, bound, end());
    }
}

/* Cyclic exchange moves one item of a batch at a time and never goes uphill, so it can be stuck. */
TEST(local_searches_mostly_find_the_best)
{
    int annealed = 0, exchanged = 0;
    for (int trial = 0; trial < 400; trial++) {
        uint64_t best = make_small_queue(true, false);
        for (int anneals = 0; anneals < 2; anneals++) {
            begin();
            instance.bound.limb[0] = best;
            assert_true(ms_scale_costs(&instance));
            assert_true((anneals ? ms_anneal : ms_cyclic_exchange)(&instance, &effort, AMPLE_WORK));
            uint64_t time = end();
            assert_in_range(time, best, NEVER - 1);
            *(anneals ? &annealed : &exchanged) += time == best;
        }
    }
    assert_int_equal(annealed, 400);
    assert_in_range(exchanged, 360, 400);
}

/* With no search, each of these is solved by one construction and by no other. */
TEST(queues_that_need_one_construction)
{
    static const struct {
        uint64_t weight[6], duration[6];
        bool padded;
    } cases[] = {
        {{7, 7, 7, 5, 3, 4}, {9, 3, 4, 5, 6, 9}, false}, /* best fit */
        {{1, 5, 5, 2, 1, 7}, {1, 8, 6, 8, 4, 4}, false}, /* as given */
        {{6, 5, 2, 6, 5, 1}, {4, 8, 6, 5, 2, 5}, true},  /* as given */
        {{3, 1, 1, 3, 5, 6}, {3, 7, 4, 4, 6, 5}, true},  /* by duration */
        {{7, 6, 4, 1, 6, 3}, {5, 9, 4, 7, 4, 5}, true},  /* by class */
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        queue = (struct queue){6, .capacity = 10, .max_items = 6, .window = 6,
                               .padded = cases[i].padded};
        memcpy(queue.weight, cases[i].weight, sizeof cases[i].weight);
        memcpy(queue.value, cases[i].duration, sizeof cases[i].duration);
        assert_int_equal(solve_and_replay(0).makespan, brute_force((size_t[FEW]){0}, 0, 0));
    }
}

static void add_item(uint64_t weight, uint64_t duration)
{
    size_t place = between(0, queue.items), last = queue.items++;
    queue.weight[last] = queue.weight[place];
    queue.value[last] = queue.value[place];
    queue.weight[place] = weight;
    queue.value[place] = duration;
    queue.window = queue.items;
}

/* For each of three durations, eight triplets that fill 99% of a batch. That is too many items for
 * branch and bound, and to save a batch, several must change at once. */
TEST(triplets_need_annealing)
{
    queue = (struct queue){.capacity = 1000, .max_items = MOST_ITEMS};
    for (uint64_t batch = 0; batch < 24; batch++) {
        uint64_t first = between(300, 400), second = between(250, 350);
        add_item(first, 1 + batch % 3);
        add_item(second, 1 + batch % 3);
        add_item(990 - first - second, 1 + batch % 3);
    }
    assert_int_equal(solve_and_replay(EFFORT_OF_1 / 10).makespan, 8 * (1 + 2 + 3));
}

/* Falkenauer's triplets, which fill their batches exactly. */
TEST(exact_triplets_need_the_bin_packer)
{
    queue = (struct queue){.capacity = 1000, .max_items = MOST_ITEMS};
    for (int batch = 0; batch < 30; batch++) {
        uint64_t first = between(380, 490), second = between(250, (1000 - first) / 2);
        add_item(first, 7);
        add_item(second, 7);
        add_item(1000 - first - second, 7);
    }
    assert_int_equal(solve_and_replay(EFFORT_OF_1 / 10).makespan, 30 * 7);
}

/* A 60 shares with nothing, and the 45s go in pairs. Neither their sum nor their number shows that.
 */
TEST(a_proof_needs_the_bin_packing_bound)
{
    queue = (struct queue){.capacity = 100, .max_items = MOST_ITEMS};
    for (int pair = 0; pair < 40; pair++) {
        add_item(60, 2);
        add_item(45, 1);
    }
    assert_int_equal(solve_and_replay(EFFORT_OF_1 / 100).bound, 40 * 2 + 20);
}

enum { PAIRS = 40 };

/* By shortest augmenting paths, as each row and its column are added in turn. */
static int64_t least_assignment(int64_t cost[PAIRS][PAIRS])
{
    size_t row_of[PAIRS], previous[PAIRS];
    int64_t distance[PAIRS], total = 0;
    for (size_t added = 0; added < PAIRS; added++) {
        for (size_t to = 0; to <= added; to++) {
            distance[to] = cost[added][to];
            previous[to] = PAIRS;
        }
        for (size_t step = 0; step < added * added; step++)
            for (size_t from = step % added, to = 0; to <= added; to++) {
                int64_t way = distance[from] - cost[row_of[from]][from] + cost[row_of[from]][to];
                previous[to] = way < distance[to] ? from : previous[to];
                distance[to] = MIN(distance[to], way);
            }
        size_t at = added;
        for (; previous[at] != PAIRS; at = previous[at])
            row_of[at] = row_of[previous[at]];
        row_of[at] = added;
        total += distance[added];
    }
    return total;
}

/* Each heavy item needs a batch of its own, with room for one light item, and the set-up rules out
 * more batches. The best plan is then an assignment, which takes long cycles to reach. */
TEST(an_assignment_needs_cyclic_exchange)
{
    enum { SETUP = 100000 };
    queue = (struct queue){.capacity = 1000, .max_items = 2, .setup = SETUP};
    uint64_t room[PAIRS], heavy_time[PAIRS];
    int64_t cost[PAIRS][PAIRS];
    for (size_t heavy = 0; heavy < PAIRS; heavy++)
        add_item(1000 - (room[heavy] = between(340, 499)), heavy_time[heavy] = between(1, 1000));
    for (size_t light = 0; light < PAIRS; light++) {
        uint64_t weight = room[light] - between(0, 60), time = between(1, 1000);
        add_item(weight, time);
        for (size_t heavy = 0; heavy < PAIRS; heavy++)
            cost[light][heavy] =
                SETUP + (weight <= room[heavy] ? (int64_t)MAX(time, heavy_time[heavy]) : SETUP);
    }
    assert_int_equal(solve_and_replay(EFFORT_OF_1 / 16).makespan, least_assignment(cost));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constructions_are_valid_and_bounds_are_true),
        cmocka_unit_test(the_exact_methods_prove_the_best),
        cmocka_unit_test(branch_and_bound_proves_nothing_if_its_work_runs_out),
        cmocka_unit_test(local_searches_mostly_find_the_best),
        cmocka_unit_test(queues_that_need_one_construction),
        cmocka_unit_test(triplets_need_annealing),
        cmocka_unit_test(exact_triplets_need_the_bin_packer),
        cmocka_unit_test(a_proof_needs_the_bin_packing_bound),
        cmocka_unit_test(an_assignment_needs_cyclic_exchange),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
