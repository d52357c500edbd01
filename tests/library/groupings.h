/* Random queues to regroup, and the best grouping by trying every one. */
#ifndef GROUPINGS_H
#define GROUPINGS_H

#include "support.h"

#include "base.h"

enum { FEW = 9, MOST_ITEMS = 400, DISTANCE = 60 };
#define NEVER UINT64_MAX

static struct queue {
    size_t items;
    uint64_t weight[MOST_ITEMS], value[MOST_ITEMS];
    uint64_t capacity, max_items, setup, window;
    bool padded, by_speed; /* speeds divide DISTANCE */
    bool packs;
} queue;

static inline void make_queue(size_t items)
{
    queue = (struct queue){
        .items = items,
        .capacity = one_in(2) ? between(1, 6) : between(20, 100),
        .max_items = one_in(3) ? between(1, 4) : MOST_ITEMS,
        .setup = one_in(3) ? between(1, 5) : 0,
        .window = one_in(4) ? between(1, items) : items,
        .padded = one_in(3),
        .by_speed = one_in(5),
    };
    queue.packs = queue.setup == 0 && !queue.by_speed && one_in(3);
    uint64_t shortest = one_in(8) ? 3 : 0;
    uint64_t longest = one_in(2) ? 3 : 99, heaviest = (queue.capacity - 1) / between(1, 2) + 1;
    for (size_t i = 0; i < items; i++) {
        queue.weight[i] = between(0, heaviest);
        queue.value[i] = queue.by_speed ? between(1, 6) : between(shortest, longest);
    }
}

static inline makespan_problem *pose(makespan_detail detail, uint32_t effort_billionths)
{
    makespan_problem *problem = makespan_problem_new(MAKESPAN_BATCH, detail);
    OK(makespan_set(problem, MAKESPAN_OPT_CAPACITY, queue.capacity));
    OK(makespan_set(problem, MAKESPAN_OPT_MAX_ITEMS, queue.max_items));
    OK(makespan_set(problem, MAKESPAN_OPT_SETUP, queue.setup));
    OK(makespan_set(problem, MAKESPAN_OPT_PADDED, queue.padded));
    OK(makespan_set_decimal(problem, MAKESPAN_OPT_EFFORT, effort_billionths / 1000000000,
                            effort_billionths % 1000000000));
    OK(makespan_set(problem, MAKESPAN_OPT_PACK, queue.packs));
    if (queue.packs)
        OK(makespan_set(problem, MAKESPAN_OPT_TIME_SCALE, 1000));
    if (queue.window < queue.items)
        OK(makespan_set(problem, MAKESPAN_OPT_WINDOW, queue.window));
    else
        OK(makespan_set(problem, MAKESPAN_OPT_REORDER, !queue.packs));
    if (queue.by_speed)
        OK(makespan_set(problem, MAKESPAN_OPT_LENGTH, DISTANCE));
    OK(makespan_add_items(problem, queue.items, queue.weight,
                          queue.packs && one_in(2) ? NULL : queue.value, NULL));
    return problem;
}

/* NEVER if a batch breaks a rule. */
static inline uint64_t time_of(const size_t *batch_of, size_t batches)
{
    uint64_t time = 0;
    for (size_t batch = 0; batch < batches; batch++) {
        uint128 items = 0, weight = 0;
        uint64_t heaviest = 0, slowest = 0, window = 0;
        for (size_t i = 0; i < queue.items; i++) {
            if (batch_of[i] != batch)
                continue;
            if (items++ > 0 && window != i / queue.window)
                return NEVER;
            uint64_t duration = queue.by_speed ? DISTANCE / queue.value[i] : queue.value[i];
            window = i / queue.window;
            weight += queue.weight[i];
            heaviest = queue.weight[i] > heaviest ? queue.weight[i] : heaviest;
            slowest = duration > slowest ? duration : slowest;
        }
        if (items > queue.max_items || (queue.padded ? items * heaviest : weight) > queue.capacity)
            return NEVER;
        if (items > 0)
            time += queue.packs ? 1 : slowest + queue.setup;
    }
    return time;
}

static inline uint64_t brute_force(size_t *batch_of, size_t item, size_t batches)
{
    if (item == queue.items)
        return time_of(batch_of, batches);
    uint64_t best = NEVER;
    for (batch_of[item] = 0; batch_of[item] <= batches; batch_of[item]++) {
        uint64_t time = brute_force(batch_of, item + 1, batches + (batch_of[item] == batches));
        best = time < best ? time : best;
    }
    return best;
}

struct outcome {
    uint64_t makespan, bound;
};

/* Also replays the plan, here and in the checker. */
static inline struct outcome solve_and_replay(uint32_t effort_billionths)
{
    makespan_problem *problem = pose(MAKESPAN_DETAIL_PLAN, effort_billionths);
    makespan_plan *plan = solve(problem);
    struct outcome outcome = {makespan_get_count(plan, MAKESPAN_PLAN_MAKESPAN, 0),
                              makespan_get_count(plan, MAKESPAN_PLAN_LOWER_BOUND, 0)};
    size_t batch_of[MOST_ITEMS], batches = 0;
    memset(batch_of, 0xff, sizeof batch_of);
    assert_int_equal(makespan_plan_members(plan), queue.items);
    for (size_t member = 0; member < queue.items; member++) {
        size_t item = makespan_get_count(plan, MAKESPAN_MEMBER_ROW, member) - 1;
        assert_int_equal(batch_of[item], SIZE_MAX);
        batches = makespan_get_count(plan, MAKESPAN_MEMBER_BATCH, member);
        batch_of[item] = batches - 1;
    }
    assert_int_equal(time_of(batch_of, batches), outcome.makespan);
    assert_int_equal(makespan_plan_status(plan) == MAKESPAN_OPTIMAL,
                     outcome.bound == outcome.makespan);
    makespan_plan *verdict;
    OK(makespan_verify(problem, plan, &verdict));
    assert_string_equal(makespan_plan_reason(verdict), "");
    makespan_plan_free(verdict);
    makespan_plan_free(plan);
    makespan_problem_free(problem);
    return outcome;
}

#endif
