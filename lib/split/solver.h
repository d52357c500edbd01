#ifndef MAKESPAN_SPLIT_SOLVER_H
#define MAKESPAN_SPLIT_SOLVER_H

#include "packing.h"
#include "schedule.h"

struct solver {
    const makespan_problem *problem;
    struct jobs jobs;
    struct machines machines;

    /* The results. */
    struct schedule best;
    struct moment bound; /* no plan on `most` machines ends sooner */
    struct moment floor; /* the soonest that the longest job can end */
    size_t most;         /* as allowed; once the deadline is met, as used */
    size_t fewest;       /* no fewer machines meet the deadline */
    size_t enough;       /* more machines gain nothing; 0 if that is not known */
    bool is_late;        /* the best plan misses the deadline */

    bool has_deadline, out_of_memory;
    struct moment deadline;
    struct effort effort;
    struct bins bins;
    struct schedule trial;
    struct packing packing;
};

/* There must be a machine if there are tasks. Returns false if memory runs out. The solver must be
 * freed either way. */
bool ms_split_solve(struct solver *solver, const makespan_problem *problem);
void ms_split_free(struct solver *solver);

#endif
