/* A batch problem's rows. This is all that the solver and the checker share. */
#ifndef MAKESPAN_BATCH_ROWS_H
#define MAKESPAN_BATCH_ROWS_H

#include "makespan.h"

struct item {
    uint64_t weight, duration_or_speed, count;
};

#endif
