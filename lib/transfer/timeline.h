#ifndef MAKESPAN_TRANSFER_TIMELINE_H
#define MAKESPAN_TRANSFER_TIMELINE_H

#include "plan.h"
#include "queue.h"

/* Works out the times of any order of one problem's files. */
struct timeline;

/* Returns NULL if memory runs out. */
struct timeline *ms_timeline_new(const makespan_problem *problem, size_t slots);
void ms_timeline_free(struct timeline *line);

/* Finds the queue's makespan. Unless `started` is NULL, it gets the queue's files in the order
 * that they start. Returns the work that this took, as a search counts it. */
uint64_t ms_timeline_run(struct timeline *line, const struct queue *queue, struct keyed *started);

/* Gives the plan an entry for each row, which every later run fills in. Files that are already
 * done come first. Returns false if memory runs out. */
bool ms_timeline_record(struct timeline *line, makespan_plan *plan);

void ms_timeline_makespan(const struct timeline *line, mpq_t seconds);

/* Gives the plan the last run's makespan, and says whether that is exact or sensitive. */
void ms_timeline_report(const struct timeline *line, makespan_plan *plan);

#endif
