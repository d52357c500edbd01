#ifndef MAKESPAN_CHECK_FLEET_COSTS_H
#define MAKESPAN_CHECK_FLEET_COSTS_H

#include "fleet.h"

/* The price times the ticks that are paid for, when one machine does at least one task. */
void ms_machine_bill(mpz_t bill, const makespan_problem *problem, const struct machine *machine,
                     uint64_t tasks);

/* Tests what a valid plan, whose bills add up to `cost`, states about the least cost. */
bool ms_conclude_cost(struct check *check, const mpz_t cost, const mpq_t unit);

#endif
