/* Fast bounds on a batch problem by speed. */
#ifndef MAKESPAN_BRACKET_H
#define MAKESPAN_BRACKET_H

#include "plan.h"
#include "problem.h"

enum {
    BRACKET_MOST = 255,  /* for the capacity and for a speed */
    BRACKET_CHUNK = 512, /* items between two rebasings */
    BRACKET_BITS = 50,   /* speed 1 costs 2^50, so a chunk adds at most 2^59 */
    MOST_LANES = 8
};

/* More than any sum, and safe to add to one. */
#define BRACKET_NEVER (INT64_C(1) << 61)

struct bracket {
    void (*sweep)(struct bracket *bracket, size_t items);
    int64_t capacity;
    int64_t cost_at_speed[BRACKET_MOST + 1];

    /* The chunk: each item's cost, and the weight up to and including it. */
    int64_t cost[BRACKET_CHUNK + MOST_LANES], weight[BRACKET_CHUNK + MOST_LANES];

    /* The cuts that a batch may still start from: the least time up to each, the weight at
     * which its batch is full, and the slowest item since. The newest comes last. */
    size_t cuts;
    int64_t best[BRACKET_MOST + 3 * MOST_LANES], full[BRACKET_MOST + 3 * MOST_LANES],
        slowest[BRACKET_MOST + 3 * MOST_LANES];
    uint128 base; /* what has been taken off every `best` */
};

bool ms_bracket_suits(const makespan_problem *problem);

/* Returns NULL if memory runs out. The result is freed with free(). */
struct bracket *ms_bracket_new(const makespan_problem *problem);

/* Returns false if a weight or a speed is out of range. */
bool ms_bracket_add(struct bracket *bracket, size_t rows, const uint64_t *weight,
                    const uint64_t *speed);
void ms_bracket_report(const struct bracket *bracket, const makespan_problem *problem,
                       makespan_plan *plan);

void ms_sweep_avx2(struct bracket *bracket, size_t items);
void ms_sweep_avx512(struct bracket *bracket, size_t items);

#endif
