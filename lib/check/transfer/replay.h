/* The checker's own timeline of a queue. */
#ifndef MAKESPAN_CHECK_TRANSFER_REPLAY_H
#define MAKESPAN_CHECK_TRANSFER_REPLAY_H

#include "check/check.h"
#include "transfer/rows.h"

/* A file that needs a slot. */
struct queued_file {
    struct file file;
    size_t entry; /* of the claim */
};

struct replay {
    const makespan_problem *problem;
    size_t count, slot_count;
    mpq_t unit;                          /* of the times that are kept, in seconds */
    mpz_t shared_time, alone_time, wait; /* a part at the bandwidth and alone; the latency */
    mp_bitcnt_t kept_bits;               /* those three are 2^kept_bits times as many units */

    /* How to run. */
    mp_bitcnt_t bits; /* at least kept_bits */
    /* NULL, or with bits at kept_bits a claim whose starts replace near ones. */
    const makespan_claim *anchor;

    /* What a run found. */
    mpz_t makespan;
    bool rounded; /* in this run or an earlier one */
    bool agrees;  /* each finish that it kept is near that of the run before */

    struct replay_state *state;
};

/* For queues of `count` files. Returns false if memory runs out. Either way, clear it. */
bool ms_replay_init(struct replay *replay, const makespan_problem *problem, size_t count);
void ms_replay_clear(struct replay *replay);

/* Runs the queue in its order, and keeps each file's times. */
void ms_replay(struct replay *replay, const struct queued_file *queue);

/* Finds only the makespan. The last `from_end` slots take their files from the queue's end. */
void ms_replay_briefly(struct replay *replay, const struct queued_file *queue, size_t from_end);

/* The kept times of the file at a place in the queue. They must not be changed or cleared. */
mpz_srcptr ms_replayed_start(mpz_t time, const struct replay *replay, size_t place);
mpz_srcptr ms_replayed_finish(mpz_t time, const struct replay *replay, size_t place);

/* A part is 1 / (BILLION * WHOLE_FILE) of a size. */
void ms_parts_left(mpz_t parts, const struct file *file);

#endif
