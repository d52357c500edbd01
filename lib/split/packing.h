/* The question that every method answers: do these jobs fit into these bins? */
#ifndef MAKESPAN_SPLIT_PACKING_H
#define MAKESPAN_SPLIT_PACKING_H

#include "machines.h"

enum answer { UNKNOWN, FITS, CANNOT_FIT, NO_MEMORY };

struct packing {
    const struct jobs *jobs;
    const struct bins *bins; /* at least one, and the first holds the longest job */
    uint64_t *capacity;      /* of each bin */
    uint32_t *bin_of;        /* each job, once they fit */
    const uint32_t *start;   /* each job's machine in the best plan so far */
    struct effort *effort;
    uint64_t until; /* the work at which a search gives up */
};

/* Counts work. Returns false once the method must give up. */
static inline bool keep_working(struct packing *packing, uint64_t work)
{
    return ms_spend(packing->effort, work) && packing->effort->work < packing->until;
}

/* bound.c. Returns false only if the jobs cannot fit. The first is cheaper, and weaker. */
bool ms_has_room(const struct jobs *jobs, const struct bins *bins);
bool ms_may_fit(const struct jobs *jobs, const struct bins *bins);

/* greedy.c. The first fills in a plan even if it overflows. The second leaves the last bins empty
 * where it can. Neither counts its work. */
enum answer ms_longest_first(struct packing *packing);
enum answer ms_first_fit(struct packing *packing);

/* stretches.c, for jobs whose order is kept. The first takes the bins in turn, and is exact if they
 * are alike. The second tries other turns. The third needs equal bins that the jobs are known to
 * fit, and gives each bin as even a share as it can. */
enum answer ms_stretch_in_turn(struct packing *packing);
enum answer ms_stretch_search(struct packing *packing);
enum answer ms_stretch_evenly(struct packing *packing);

/* repair.c: a local search, which proves nothing. */
enum answer ms_repair(struct packing *packing);

/* lp/patterns.c: a linear program, for up to some hundreds of jobs. */
enum answer ms_pack_by_patterns(struct packing *packing);

/* completion.c: an exhaustive search. */
enum answer ms_complete_bins(struct packing *packing);

#endif
