/* The orders that are chosen, and not just sorted. */
#ifndef MAKESPAN_TRANSFER_ORDERS_H
#define MAKESPAN_TRANSFER_ORDERS_H

#include "timeline.h"

/* Turns a queue, smallest first, into the problem's order, which is mixed or best. Order must
 * matter to it. The plan, which has its lower bound, gets that order's totals. If it is proved the
 * fastest, the bound rises to its makespan. Returns false if memory runs out. */
bool ms_choose_order(const makespan_problem *problem, struct timeline *timeline,
                     struct queue *queue, makespan_plan *plan);

#endif
