#ifndef MAKESPAN_CHECK_BATCH_H
#define MAKESPAN_CHECK_BATCH_H

#include "batch/rows.h"
#include "check/check.h"

bool ms_check_batch(struct check *check);

#endif
