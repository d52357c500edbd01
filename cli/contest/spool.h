/* The ants that have come through a pipe, kept so that they can be solved a second time. */
#ifndef MAKESPAN_SPOOL_H
#define MAKESPAN_SPOOL_H

#include "segment.h"

struct spool;

/* Returns NULL if that is more ants than may be kept. */
struct spool *spool_open(uint64_t ants);

/* These keep at most a piece's ants, whose weights and speeds are under 256. They return false, and
 * keep none of them, if there is no room. Those that came before are still safe. */
bool spool_add(struct spool *spool, size_t rows, const uint64_t *weight, const uint64_t *speed);
bool spool_add_codes(struct spool *spool, size_t rows, const uint32_t *codes);

/* Adds all the ants to the problem, in order, and frees their room. */
void spool_replay(struct spool *spool, const struct ant_queue *queue, size_t threads,
                  makespan_problem *problem, struct place place);

#endif
