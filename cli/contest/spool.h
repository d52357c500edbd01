/* The ants that have come through a pipe, kept so that they can be solved a second time. */
#ifndef MAKESPAN_SPOOL_H
#define MAKESPAN_SPOOL_H

#include "base/run.h"
#include "makespan.h"

struct spool;

/* Returns NULL if that is more ants than may be kept. */
struct spool *spool_open(uint64_t ants);

/* Keeps up to BLOCK_ROWS ants, whose weights and speeds are under 256. Returns false, and keeps
 * none of them, if there is no room. Those that came before are still safe. */
bool spool_add(struct spool *spool, size_t rows, const uint64_t *weight, const uint64_t *speed);

/* Adds all the ants to the problem, in order, and frees their room. */
void spool_replay(struct spool *spool, makespan_problem *problem, struct place place);

#endif
