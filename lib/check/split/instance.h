/* A split as the checker sees it. Times are in seconds, and loads in ticks at speed 1. */
#ifndef MAKESPAN_CHECK_SPLIT_INSTANCE_H
#define MAKESPAN_CHECK_SPLIT_INSTANCE_H

#include "check/check.h"
#include "split/rows.h"

/* Tasks that must share a machine. */
struct item {
    uint64_t load;
    size_t first_task;
};

struct instance {
    struct check *check;
    bool keeps_order;

    const struct machine_row *rows; /* for equal machines, just `equal` */
    size_t row_count;
    struct machine_row equal;
    uint64_t *last_number; /* of each row's machines */

    size_t *first_in_group; /* for each task */
    struct item *items;     /* by first task */
    uint64_t *falling;      /* their loads, largest first */
    size_t item_count;
    uint64_t total, divisor;
};

/* Returns false if memory runs out. The instance must be closed either way. */
bool ms_split_instance_open(struct instance *instance, struct check *check);
void ms_split_instance_close(struct instance *instance);

void ms_split_finish(const struct instance *instance, size_t row, uint64_t load, mpq_t finish);

/* The soonest that any machine finishes a load. */
void ms_split_soonest(const struct instance *instance, uint64_t load, mpq_t soonest);

/* The most load, in multiples of the divisor and up to the total, that a row's machine finishes by
 * a time. Returns false if it has not started by then. */
bool ms_split_capacity(const struct instance *instance, size_t row, const mpq_t time,
                       uint64_t *capacity);

#endif
