#ifndef MAKESPAN_CHECK_TRANSFER_H
#define MAKESPAN_CHECK_TRANSFER_H

#include "check/check.h"

bool ms_check_transfer(struct check *check);

#endif
