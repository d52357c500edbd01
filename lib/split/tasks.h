/* A split's tasks as items to pack. An item goes to one machine whole: it is a task, or a group. */
#ifndef MAKESPAN_SPLIT_TASKS_H
#define MAKESPAN_SPLIT_TASKS_H

#include "pack/items.h"
#include "problem.h"

struct tasks {
    /* Items are numbered by falling size, or by row if the order is kept. */
    uint32_t *item_of; /* each task */
    uint64_t *size;    /* of each item */
    size_t item_count;
    uint64_t divisor; /* the ticks in a unit of size: the durations' common divisor */

    struct items items; /* those that are packed; the rest have no size, and are dealt out later */
};

/* Returns false if memory runs out. The tasks must be freed either way. */
bool ms_tasks_init(struct tasks *tasks, const makespan_problem *problem);
void ms_tasks_free(struct tasks *tasks);

#endif
