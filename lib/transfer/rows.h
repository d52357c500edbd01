/* A transfer's rows. This is all that the solver and the checker share. */
#ifndef MAKESPAN_TRANSFER_ROWS_H
#define MAKESPAN_TRANSFER_ROWS_H

#include "makespan.h"

#define WHOLE_FILE (100 * MAKESPAN_PERCENT)

struct file {
    uint64_t size;
    uint64_t share_left; /* out of WHOLE_FILE */
    uint32_t billionths;
};

#endif
