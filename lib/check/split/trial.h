/* What the checker can tell alone of whether some machines finish all the tasks by a time. */
#ifndef MAKESPAN_CHECK_TRIAL_H
#define MAKESPAN_CHECK_TRIAL_H

#include "workshop.h"

enum finding { IMPOSSIBLE, UNDECIDED, POSSIBLE };

struct trial {
    const struct workshop *shop;
    struct offer *offers;  /* for each row */
    struct bench *benches; /* the machines on trial, by falling capacity */
    size_t count;
    uint64_t *sums; /* of the largest loads */
    uint64_t steps; /* left, for this trial's search */
    mpq_t reached;  /* the makespan of the last plan that was found */
};

/* Returns false if memory runs out. The trial must be closed either way. */
bool ms_trial_open(struct trial *trial, const struct workshop *shop);
void ms_trial_close(struct trial *trial);

/* There must be a task. */
enum finding ms_trial(struct trial *trial, const mpq_t time, uint64_t machines);

/* Finds a true bound on the makespan, given one that some plan reaches. Lowers `reached` to any
 * better plan that it finds. */
void ms_trial_bound(struct trial *trial, uint64_t machines, mpq_t bound, mpq_t reached);

#endif
