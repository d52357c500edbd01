/* A fleet's rows. This is all that the solver and the checker share. */
#ifndef MAKESPAN_FLEET_ROWS_H
#define MAKESPAN_FLEET_ROWS_H

#include "makespan.h"

struct machine {
    uint64_t startup, task_time, count, price;
};

#endif
