/* What fits into a batch, and what a batch costs. */
#ifndef MAKESPAN_RULES_H
#define MAKESPAN_RULES_H

#include "problem.h"
#include "rows.h"
#include "wide.h"

enum { CACHED_SPEEDS = 251 };

struct rules {
    uint64_t capacity, max_items;
    bool padded, by_speed;
    bool packs;          /* every batch costs 1 */
    bool exact;          /* no cost has been rounded */
    mpq_t unit;          /* of costs, in seconds */
    mpz_t length, setup; /* in that unit; the length is for speed 1 */
    struct {
        uint64_t speed;
        struct wide cost;
    } cache[CACHED_SPEEDS];
};

/* Equal items in a row. */
struct run {
    uint64_t weight, count;
    uint64_t slowness; /* rises with the duration */
    uint64_t skipped;  /* full batches that have been taken out of `count` */
    struct wide cost;  /* of a batch in which these are the slowest, set-up included */
};

/* The items in a batch so far. */
struct load {
    uint64_t items, weight, heaviest;
};

void ms_rules_init(struct rules *rules, const makespan_problem *problem);
void ms_rules_clear(struct rules *rules);

/* Prices a row whose items each fit a batch, and shortens it if it is long. Returns false if
 * its cost is too large. */
bool ms_make_run(struct rules *rules, const struct item *item, struct run *run);

/* How many more items of this weight the batch can take, up to `wanted`. */
static inline uint64_t room_for(const struct rules *rules, struct load load, uint64_t weight,
                                uint64_t wanted)
{
    uint64_t room = MIN(wanted, rules->max_items - load.items);
    if (rules->padded) {
        uint64_t heaviest = MAX(load.heaviest, weight);
        if ((uint128)(load.items + room) * heaviest <= rules->capacity)
            return room;
        uint64_t most = rules->capacity / heaviest;
        return most - MIN(most, load.items);
    }
    uint64_t spare = rules->capacity - load.weight;
    if ((uint128)room * weight <= spare)
        return room;
    return spare < weight ? 0 : spare / weight;
}

static inline void add_to_load(struct load *load, uint64_t weight, uint64_t count)
{
    load->items += count;
    load->weight += weight * count;
    load->heaviest = MAX(load->heaviest, weight);
}

#endif
