/* Simulated annealing. An item's batch meets another, that of an item of like duration or like
 * weight. Up to four items of each are loosened, and the ways to swap them that fit are listed. The
 * best of a few of those is taken if it raises the energy by less than a random allowance. The
 * allowance shrinks from stage to stage.
 */
#include <stdlib.h>

#include "draft.h"
#include "sort.h"
#include "steps.h"
#include "tally.h"

enum {
    LOOSE = 4,
    WAYS_WEIGHED = 2,
    NEW_BATCH_PERCENT = 2,
    STAGES = 64,
    COOLING = 21, /* each stage loses one part in so many of the heat */
    WEIGHT_CLASSES = 20,
    AMPLE_WORK_PER_ITEM = 1 << 18,
    WORK_PER_STEP = 12,
    WORK_PER_RIDER = 4,
};

struct annealer {
    struct draft draft;
    struct effort *effort;
    uint32_t *by_weight, *weight_rank; /* pieces by class of weight, and then by duration */
    unsigned reach_bits;               /* of the furthest that a partner may be */
    uint64_t heat, mean_time;
};

/* Some items of a batch, and the shares of each set of them. */
struct loose {
    uint32_t pieces[LOOSE], count;
    uint64_t shares[1 << LOOSE];
};

static void loosen(struct annealer *annealer, uint32_t label, struct loose *loose)
{
    const struct draft *draft = &annealer->draft;
    uint32_t left = draft->batches[label].items, count = 0;
    loose->shares[0] = 0;
    for (uint32_t piece = draft->batches[label].first; left > 0 && count < LOOSE;
         piece = draft->riders[piece].next, left--) {
        if (left > LOOSE - count && ms_random(annealer->effort, left) >= LOOSE - count)
            continue;
        for (unsigned set = 0; set < 1U << count; set++)
            loose->shares[set | 1U << count] = loose->shares[set] + draft->riders[piece].share;
        loose->pieces[count++] = piece;
    }
    loose->count = count;
}

/* A way has a bit for each loose item that moves. The first that is listed moves none. */
static unsigned list_ways(struct annealer *annealer, const uint32_t labels[static 2],
                          const struct loose loose[static 2], uint8_t *ways)
{
    const struct draft_batch *one = &annealer->draft.batches[labels[0]],
                             *other = &annealer->draft.batches[labels[1]];
    /* If all are loose, half of the ways only rename the batches. */
    bool are_all = loose[0].count == one->items && loose[1].count == other->items;
    unsigned sets = 1U << loose[0].count >> are_all, other_sets = 1U << loose[1].count, found = 0;
    uint64_t room = one->room, both_rooms = one->room + other->room;
    for (unsigned set = 0; set < sets; set++)
        for (unsigned other_set = 0; other_set < other_sets; other_set++) {
            ways[found] = (uint8_t)(set | other_set << LOOSE);
            found += room + loose[0].shares[set] - loose[1].shares[other_set] <= both_rooms;
        }
    annealer->effort->work += 2 * WORK_PER_STEP + sets * other_sets;
    return found;
}

static void propose(struct draft *draft, const struct loose loose[static 2], unsigned way)
{
    for (unsigned side = 0; side < 2; side++)
        for (unsigned i = 0; i < loose[side].count; i++)
            draft->riders[loose[side].pieces[i]].moves = way >> (side * LOOSE + i) & 1;
}

/* It falls off exponentially, and is larger among slow items, where all differences are. */
static int64_t allowance(struct annealer *annealer, uint32_t piece)
{
    uint64_t bits = ms_random(annealer->effort, UINT64_MAX) | 1;
    uint64_t draw = ((uint64_t)__builtin_clzll(bits) << 8) + (bits & 255);
    uint64_t tenths =
        3 + MIN(UINT64_C(7) * annealer->draft.riders[piece].time / annealer->mean_time, 70);
    return (int64_t)((annealer->heat >> 8) * draw / 10 * tenths);
}

static void meet(struct annealer *annealer, uint32_t piece, const uint32_t labels[static 2])
{
    struct draft *draft = &annealer->draft;
    struct effort *effort = annealer->effort;
    struct loose loose[2];
    uint8_t ways[1 << 2 * LOOSE];
    loosen(annealer, labels[0], &loose[0]);
    loosen(annealer, labels[1], &loose[1]);
    unsigned count = list_ways(annealer, labels, loose, ways) - 1, best = 0;
    uint64_t pass = WORK_PER_STEP + (uint64_t)WORK_PER_RIDER * (draft->batches[labels[0]].items +
                                                                draft->batches[labels[1]].items);
    if (count == 0)
        return;
    int64_t least = ms_draft_energy(draft, labels) + allowance(annealer, piece) + 1;
    uint64_t first = ms_random(effort, count);
    for (unsigned i = 0; i < MIN(count, WAYS_WEIGHED); i++) {
        unsigned way = ways[1 + (first + i) % count];
        propose(draft, loose, way);
        int64_t energy = ms_draft_energy(draft, labels);
        best = energy < least ? way : best;
        least = MIN(least, energy);
    }
    propose(draft, loose, best);
    if (best > 0)
        ms_draft_exchange(draft, labels);
    effort->work += pass * (MIN(count, WAYS_WEIGHED) + (best > 0 ? 3 : 1));
}

/* Each power of two is as likely a distance. The result may be out of range. */
static uint32_t near(struct effort *effort, uint32_t place, unsigned reach_bits)
{
    uint64_t bits = ms_random(effort, UINT64_MAX);
    unsigned scale = 2 + (unsigned)((bits & 0xffff) * reach_bits >> 16);
    uint32_t distance = 1 + ((uint32_t)(bits >> 32) & ((1U << scale) - 1));
    return bits >> 16 & 1 ? place + distance : place - distance;
}

/* Returns a batch's label, or NOBODY. */
static uint32_t choose_partner(struct annealer *annealer, uint32_t piece)
{
    const struct draft *draft = &annealer->draft;
    uint64_t percent = ms_random(annealer->effort, 100);
    if (percent < NEW_BATCH_PERCENT)
        return draft->empty_count > 0 ? draft->empty[draft->empty_count - 1] : NOBODY;
    bool by_weight = percent < 50;
    uint32_t place = by_weight ? near(annealer->effort, annealer->weight_rank[piece],
                                      MAX(annealer->reach_bits, 4) - 3)
                               : near(annealer->effort, piece, annealer->reach_bits);
    if (place >= draft->pool->count)
        return NOBODY;
    return draft->riders[by_weight ? annealer->by_weight[place] : place].batch;
}

/* A full batch has little to gain, so it mostly waits for others to choose it. */
static void step(struct annealer *annealer, uint32_t piece)
{
    const struct draft *draft = &annealer->draft;
    uint32_t labels[2] = {draft->riders[piece].batch};
    bool is_full = draft->batches[labels[0]].room <= whole_share(draft->pool) >> 8;
    if (is_full && ms_random(annealer->effort, 4) > 0)
        return;
    labels[1] = choose_partner(annealer, piece);
    if (labels[1] != NOBODY && labels[1] != labels[0])
        meet(annealer, piece, labels);
}

/* The heat starts near what an average batch might still gain, or lower if the work is too short to
 * cool from there. */
static uint64_t first_heat(const struct draft *draft, uint64_t work)
{
    const struct pool *pool = draft->pool;
    struct wide gap = wide_subtract(&pool->time, &pool->bound);
    uint64_t range = pool->rough[0] - pool->rough[pool->levels - 1];
    uint64_t gain = (ms_rough_cost(pool, &gap) + range / 2) / (pool->count - draft->empty_count);
    uint64_t heat = (gain << ENERGY_BITS) / 4 * 3;
    for (uint64_t each = work / pool->count + 1; each < AMPLE_WORK_PER_ITEM; each *= 2)
        heat -= heat / 4;
    return heat;
}

static void cool(struct annealer *annealer, uint64_t work)
{
    struct effort *effort = annealer->effort;
    const struct pool *pool = annealer->draft.pool;
    uint64_t start = effort->work;
    annealer->heat = first_heat(&annealer->draft, work);
    for (uint32_t stage = 1, piece = 0; stage <= STAGES && !is_proved(pool); stage++) {
        while (effort->work < start + work / STAGES * stage) {
            if (!ms_spend(effort, WORK_PER_STEP / 2))
                return;
            step(annealer, piece);
            piece = piece + 1 < pool->count ? piece + 1 : 0;
        }
        annealer->heat -= annealer->heat / COOLING;
    }
}

static bool rank_by_weight(struct annealer *annealer)
{
    const struct pool *pool = annealer->draft.pool;
    struct keyed *sorted = calloc(pool->count, sizeof *sorted);
    uint64_t total_time = 0;
    for (uint32_t piece = 0; sorted && piece < pool->count; piece++) {
        const struct rider *rider = &annealer->draft.riders[piece];
        sorted[piece] = (struct keyed){
            (uint64_t)((uint128)rider->share * WEIGHT_CLASSES / whole_share(pool)), piece};
        total_time += rider->time;
    }
    annealer->mean_time = total_time / pool->count + 1;
    bool done = sorted && ms_sort(sorted, pool->count);
    for (uint32_t rank = 0; done && rank < pool->count; rank++) {
        annealer->by_weight[rank] = (uint32_t)sorted[rank].index;
        annealer->weight_rank[sorted[rank].index] = rank;
    }
    free(sorted);
    return done;
}

bool ms_anneal(struct pool *pool, struct effort *effort, uint64_t work)
{
    struct annealer annealer = {
        .effort = effort,
        .by_weight = calloc(pool->count, sizeof *annealer.by_weight),
        .weight_rank = calloc(pool->count, sizeof *annealer.weight_rank),
        .reach_bits = 30 - (unsigned)__builtin_clz(MAX(pool->count, 4)),
    };
    bool done = ms_draft_init(&annealer.draft, pool) && annealer.by_weight &&
                annealer.weight_rank && rank_by_weight(&annealer);
    if (done)
        cool(&annealer, work);
    ms_draft_clear(&annealer.draft);
    free(annealer.by_weight);
    free(annealer.weight_rank);
    return done;
}
