#include "schema.h"

#define KEYS(...) ((const struct key[]){__VA_ARGS__, {NULL, 0, false}})
#define COUNT(name, field)                                                                         \
    {                                                                                              \
        name, MAKESPAN_##field, true                                                               \
    }
#define NUMBER(name, field)                                                                        \
    {                                                                                              \
        name, MAKESPAN_##field, false                                                              \
    }

const struct schema schemas[] = {
    [TRANSFER] =
        {
            .list = "files",
            .entry_keys = KEYS(COUNT("row", ENTRY_ROW), NUMBER("start", ENTRY_START),
                               NUMBER("finish", ENTRY_FINISH)),
            .totals = (const struct key[]){{NULL, 0, false}},
            .sweep_keys = KEYS(NUMBER("makespan", PLAN_MAKESPAN)),
        },
    [FLEET] =
        {
            .list = "machines",
            .entry_keys = KEYS(COUNT("row", ENTRY_ROW), COUNT("count", ENTRY_COUNT),
                               COUNT("tasks", ENTRY_TASKS), NUMBER("finish", ENTRY_FINISH)),
            .totals = KEYS(COUNT("machines_used", PLAN_MACHINES_USED), COUNT("tasks", PLAN_TASKS),
                           NUMBER("machine_time", PLAN_MACHINE_TIME), NUMBER("cost", PLAN_COST)),
            .sweep_keys =
                KEYS(NUMBER("makespan", PLAN_MAKESPAN), COUNT("machines_used", PLAN_MACHINES_USED),
                     COUNT("tasks", PLAN_TASKS), NUMBER("machine_time", PLAN_MACHINE_TIME),
                     NUMBER("cost", PLAN_COST)),
        },
    [BATCH] =
        {
            .list = "batches",
            .entry_keys = KEYS(COUNT("first", ENTRY_FIRST), COUNT("last", ENTRY_LAST),
                               NUMBER("weight", ENTRY_WEIGHT), NUMBER("start", ENTRY_START),
                               NUMBER("finish", ENTRY_FINISH), COUNT("repeat", ENTRY_REPEAT)),
            .totals = KEYS(COUNT("items", PLAN_ITEMS), NUMBER("greedy", PLAN_GREEDY)),
            .sweep_keys = KEYS(NUMBER("makespan", PLAN_MAKESPAN), NUMBER("greedy", PLAN_GREEDY)),
        },
};

const char *status_name(const makespan_plan *plan)
{
    static const char *const names[] = {"optimal", "feasible", "infeasible", "rejected"};
    return names[makespan_plan_status(plan)];
}
