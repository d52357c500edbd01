/* What the checker can tell of the orders that a plan did not take. These rearrange the queue. */
#ifndef MAKESPAN_CHECK_TRANSFER_OTHER_ORDERS_H
#define MAKESPAN_CHECK_TRANSFER_OTHER_ORDERS_H

#include "replay.h"

/* Finds the makespan when so many slots take the largest file left, and the rest the smallest. */
void ms_replay_mixed(struct replay *replay, struct queued_file *queue, size_t largest_slots,
                     mpq_t time);

/* Finds the least makespan of some orders. Returns true if those were all that there are. */
bool ms_replay_other_orders(struct replay *replay, struct queued_file *queue, mpq_t least);

#endif
