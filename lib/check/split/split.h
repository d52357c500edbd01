#ifndef MAKESPAN_CHECK_SPLIT_H
#define MAKESPAN_CHECK_SPLIT_H

#include "check/check.h"

bool ms_check_split(struct check *check);

#endif
