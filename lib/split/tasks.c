#include "tasks.h"

#include <stdlib.h>
#include <string.h>

#include "rows.h"

/* Points each task at the first task of its group. */
static bool find_leaders(const makespan_problem *problem, uint32_t *leader)
{
    const struct vector *groups = &split_state(problem)->groups;
    for (size_t row = 0; row < problem->rows.length; row++)
        leader[row] = (uint32_t)row;
    struct keyed *members = ms_new_array(groups->length + 1, sizeof *members);
    if (members && groups->length > 0)
        memcpy(members, groups->data, groups->length * sizeof *members);
    bool sorted = members && ms_sort(members, groups->length);
    for (size_t i = 1; sorted && i < groups->length; i++)
        if (members[i].key == members[i - 1].key)
            leader[members[i].index] = leader[members[i - 1].index];
    free(members);
    return sorted;
}

/* An interval that holds two tasks of a group holds all that lie between them. */
static void join_between(uint32_t *leader, size_t rows)
{
    for (size_t end = rows; end > 0;) {
        uint32_t first = leader[end - 1];
        for (size_t row = end - 1; row > first; row--)
            first = MIN(first, leader[row]);
        while (end > first)
            leader[--end] = first;
    }
}

/* Numbers the items by their first rows, and gives them their sizes in ticks. */
static void gather(struct tasks *tasks, const uint64_t *duration, size_t rows)
{
    for (size_t row = 0; row < rows; row++) {
        uint32_t leader = tasks->item_of[row];
        tasks->item_of[row] =
            leader == row ? (uint32_t)tasks->item_count++ : tasks->item_of[leader];
        tasks->size[tasks->item_of[row]] += duration[row];
    }
}

static void divide_sizes(struct tasks *tasks)
{
    for (size_t item = 0; item < tasks->item_count && tasks->divisor != 1; item++)
        tasks->divisor = ms_common_divisor(tasks->size[item], tasks->divisor);
    tasks->divisor = MAX(tasks->divisor, 1);
    for (size_t item = 0; item < tasks->item_count && tasks->divisor > 1; item++)
        tasks->size[item] /= tasks->divisor;
}

static bool renumber_by_size(struct tasks *tasks, size_t rows)
{
    struct keyed *order = ms_new_array(tasks->item_count + 1, sizeof *order);
    uint32_t *number = ms_new_array(tasks->item_count + 1, sizeof *number);
    for (size_t item = 0; order && item < tasks->item_count; item++)
        order[item] = (struct keyed){~tasks->size[item], item};
    bool sorted = order && number && ms_sort(order, tasks->item_count);
    for (size_t item = 0; sorted && item < tasks->item_count; item++) {
        tasks->size[item] = ~order[item].key;
        number[order[item].index] = (uint32_t)item;
    }
    for (size_t row = 0; sorted && row < rows; row++)
        tasks->item_of[row] = number[tasks->item_of[row]];
    free(order);
    free(number);
    return sorted;
}

bool ms_tasks_init(struct tasks *tasks, const makespan_problem *problem)
{
    size_t rows = problem->rows.length;
    bool in_order = problem->option[MAKESPAN_OPT_KEEP_ORDER];
    *tasks = (struct tasks){
        .item_of = ms_new_array(rows + 1, sizeof *tasks->item_of),
        .size = ms_new_array(rows + 1, sizeof *tasks->size),
    };
    if (!tasks->size || !tasks->item_of || !find_leaders(problem, tasks->item_of))
        return false;
    if (in_order)
        join_between(tasks->item_of, rows);
    gather(tasks, problem->rows.data, rows);
    divide_sizes(tasks);
    if (!in_order && !renumber_by_size(tasks, rows))
        return false;
    size_t packed = tasks->item_count;
    /* One item is always packed, so that there is a machine for the rest. */
    while (!in_order && packed > 1 && tasks->size[packed - 1] == 0)
        packed--;
    tasks->items = (struct items){.size = tasks->size, .count = packed, .in_order = in_order};
    return ms_items_index(&tasks->items);
}

void ms_tasks_free(struct tasks *tasks)
{
    free(tasks->item_of);
    free(tasks->size);
    ms_items_free(&tasks->items);
}
