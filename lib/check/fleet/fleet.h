#ifndef MAKESPAN_CHECK_FLEET_H
#define MAKESPAN_CHECK_FLEET_H

#include "check/check.h"
#include "fleet/rows.h"

bool ms_check_fleet(struct check *check);

#endif
