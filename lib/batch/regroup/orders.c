/* Groupings that come from putting the items in an order, and cutting it exactly (window.c). */
#include <stdlib.h>

#include "batch/window.h"
#include "sort.h"
#include "steps.h"

/* An order lists pieces. NULL stands for their own. */
static uint32_t piece_at(const uint32_t *order, uint32_t position)
{
    return order ? order[position] : position;
}

static bool adopt_cuts(struct pool *pool, const uint32_t *order, const struct window *window)
{
    struct vector cuts = {0};
    if (!ms_window_cuts(window, &cuts))
        return false;
    const uint64_t *end = cuts.data;
    for (uint32_t position = 0, label = 0; position < pool->count; position++) {
        label += position == end[label];
        pool->batch[piece_at(order, position)] = label;
    }
    pool->time = *ms_window_best(window);
    free(cuts.data);
    return true;
}

static bool cut(struct pool *pool, const uint32_t *order)
{
    struct window window;
    bool done = ms_window_init(&window, true);
    for (uint32_t position = 0; position < pool->count && done; position++) {
        struct piece piece = pool->pieces[piece_at(order, position)];
        struct run run = {
            .weight = piece.weight * pool->step,
            .count = 1,
            .slowness = NOBODY - piece.level,
            .cost = pool->cost[piece.level],
        };
        done = ms_window_add(&window, pool->rules, &run);
    }
    if (done && wide_less(ms_window_best(&window), &pool->time))
        done = adopt_cuts(pool, order, &window);
    ms_window_clear(&window);
    return done;
}

bool ms_cut_by_duration(struct pool *pool)
{
    return cut(pool, NULL);
}

bool ms_cut_as_given(struct pool *pool)
{
    uint32_t *order = ms_new_array(pool->count, sizeof *order);
    for (uint32_t piece = 0; order && piece < pool->count; piece++)
        order[pool->pieces[piece].place] = piece;
    bool done = order && cut(pool, order);
    free(order);
    return done;
}

/* Every other class runs backwards, so that what is left of one meets its like in the next. */
static void snake(const struct keyed *sorted, uint32_t count, uint32_t *order)
{
    bool backwards = false;
    for (uint32_t first = 0, end = 0; first < count; first = end, backwards = !backwards) {
        while (end < count && sorted[end].key == sorted[first].key)
            end++;
        for (uint32_t i = first; i < end; i++)
            order[i] = (uint32_t)sorted[backwards ? first + end - 1 - i : i].index;
    }
}

bool ms_cut_by_class(struct pool *pool)
{
    struct keyed *sorted = ms_new_array(pool->count, sizeof *sorted);
    uint32_t *order = ms_new_array(pool->count, sizeof *order);
    for (uint32_t piece = 0; sorted && piece < pool->count; piece++)
        sorted[piece] = (struct keyed){most_alike(pool, pool->pieces[piece].weight), piece};
    bool done = sorted && order && ms_sort(sorted, pool->count);
    if (done)
        snake(sorted, pool->count, order);
    free(sorted);
    done = done && cut(pool, order);
    free(order);
    return done;
}
