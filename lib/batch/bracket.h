/* Fast bounds on a batch problem by speed. */
#ifndef MAKESPAN_BRACKET_H
#define MAKESPAN_BRACKET_H

#include "plan.h"
#include "problem.h"

enum {
    BRACKET_MOST = 255, /* for the capacity and for a speed */
    MOST_LANES = 8,
    BRACKET_HISTORY = BRACKET_MOST + 1 + 2 * MOST_LANES, /* items kept from earlier chunks */
    BRACKET_CHUNK = 1024,
    BRACKET_ITEMS = BRACKET_HISTORY + BRACKET_CHUNK + MOST_LANES,
    BRACKET_BITS = 50 /* speed 1 costs 2^50, so a chunk adds at most 2^60 */
};

/* More than any sum, and safe to add to one. */
#define BRACKET_NEVER (INT64_C(1) << 61)

struct bracket {
    void (*sweep)(struct bracket *bracket, size_t end);
    int64_t capacity;
    int64_t cost_at_speed[BRACKET_MOST + 1];
    bool has_speed[BRACKET_MOST + 1];

    /* For each item: its cost, and the weight and the least time up to it. Those two count from
     * the last item of the history. */
    int64_t cost[BRACKET_ITEMS], weight[BRACKET_ITEMS], best[BRACKET_ITEMS];
    uint128 base; /* the least time up to that item */
};

bool ms_bracket_suits(const makespan_problem *problem);

/* Returns NULL if memory runs out. The result is freed with free(). */
struct bracket *ms_bracket_new(const makespan_problem *problem);

/* Returns false if a weight or a speed is out of range. */
bool ms_bracket_add(struct bracket *bracket, size_t rows, const uint64_t *weight,
                    const uint64_t *speed);
void ms_bracket_report(const struct bracket *bracket, const makespan_problem *problem,
                       makespan_plan *plan);

void ms_sweep_avx2(struct bracket *bracket, size_t end);
void ms_sweep_avx512(struct bracket *bracket, size_t end);

#endif
