/* Most exchanges leave the time as it is, so the time alone cannot guide a search. The energy is
 * the time less a reward for each pair of items in one batch, by their sizes and the faster one's
 * time. That gathers like with like, and gathers spare room until a batch can be emptied. */
#include "draft.h"

#include <stdlib.h>

#include "tally.h"

/* A full batch of like items is rewarded with up to about two fifths of its time. */
enum { SIZE_BITS = 15, REWARD_BITS = 8, REWARD = 220 };

bool ms_draft_init(struct draft *draft, struct pool *pool)
{
    *draft = (struct draft){
        .pool = pool,
        .riders = calloc(pool->count, sizeof *draft->riders),
        .batches = calloc(pool->count, sizeof *draft->batches),
        .empty = calloc(pool->count, sizeof *draft->empty),
        .moved = calloc(pool->count, sizeof *draft->moved),
        .time = pool->time,
    };
    if (!draft->riders || !draft->batches || !draft->empty || !draft->moved)
        return false;
    for (uint32_t label = 0; label < pool->count; label++)
        draft->batches[label] = (struct draft_batch){whole_share(pool), NOBODY, 0};
    for (uint32_t piece = pool->count; piece-- > 0;) {
        struct draft_batch *batch = &draft->batches[pool->batch[piece]];
        uint64_t share = demand_of(pool, piece).share;
        draft->riders[piece] = (struct rider){
            .share = share,
            .time = pool->rough[pool->pieces[piece].level],
            .size = (uint32_t)(((uint128)share << SIZE_BITS) / whole_share(pool)),
            .batch = pool->batch[piece],
            .next = batch->first,
        };
        *batch = (struct draft_batch){batch->room - share, piece, batch->items + 1};
    }
    for (uint32_t label = 0; label < pool->count; label++)
        if (draft->batches[label].items == 0)
            draft->empty[draft->empty_count++] = label;
    return true;
}

void ms_draft_clear(struct draft *draft)
{
    free(draft->riders);
    free(draft->batches);
    free(draft->empty);
    free(draft->moved);
}

/* Takes the slower of two lists' first riders, and says which batch it is to be in. */
static inline uint32_t take_slowest(const struct draft *draft, uint32_t *one, uint32_t *other,
                                    unsigned *side)
{
    bool from_other = *other < *one;
    uint32_t piece = from_other ? *other : *one, next = draft->riders[piece].next;
    *one = from_other ? *one : next;
    *other = from_other ? next : *other;
    *side = from_other ^ draft->riders[piece].moves;
    return piece;
}

int64_t ms_draft_energy(const struct draft *draft, const uint32_t labels[static 2])
{
    const struct pool *pool = draft->pool;
    uint32_t one = draft->batches[labels[0]].first, other = draft->batches[labels[1]].first;
    uint64_t items[2] = {0}, largest[2] = {0};
    int64_t filled[2] = {0}, time = 0, pairs = 0;
    for (unsigned side; (one & other) != NOBODY;) {
        const struct rider *rider = &draft->riders[take_slowest(draft, &one, &other, &side)];
        time += items[side]++ == 0 ? rider->time : 0;
        pairs += filled[side] * rider->size * rider->time;
        filled[side] += rider->size;
        largest[side] = MAX(largest[side], rider->share);
    }
    for (unsigned side = 0; side < 2; side++)
        if (items[side] > pool->rules->max_items ||
            (pool->rules->padded && (uint128)items[side] * largest[side] > whole_share(pool)))
            return FORBIDDEN;
    return (time << ENERGY_BITS) - (pairs >> (2 * SIZE_BITS + REWARD_BITS - ENERGY_BITS)) * REWARD;
}

static struct wide time_of(const struct draft *draft, const uint32_t labels[static 2])
{
    struct wide time = {0};
    for (unsigned side = 0; side < 2; side++)
        if (draft->batches[labels[side]].items > 0)
            time = wide_add(&time, cost_of(draft->pool, draft->batches[labels[side]].first));
    return time;
}

static void relink(struct draft *draft, const uint32_t labels[static 2])
{
    struct draft_batch *batches[] = {&draft->batches[labels[0]], &draft->batches[labels[1]]};
    uint32_t one = batches[0]->first, other = batches[1]->first;
    uint32_t *tails[] = {&batches[0]->first, &batches[1]->first};
    *batches[0] = *batches[1] = (struct draft_batch){.room = whole_share(draft->pool)};
    for (unsigned side; (one & other) != NOBODY;) {
        uint32_t piece = take_slowest(draft, &one, &other, &side);
        struct rider *rider = &draft->riders[piece];
        if (rider->moves && !rider->differs)
            draft->moved[draft->moved_count++] = piece;
        rider->differs |= rider->moves;
        rider->moves = false;
        rider->batch = labels[side];
        *tails[side] = piece;
        tails[side] = &rider->next;
        batches[side]->room -= rider->share;
        batches[side]->items++;
    }
    *tails[0] = *tails[1] = NOBODY;
}

void ms_draft_exchange(struct draft *draft, const uint32_t labels[static 2])
{
    struct pool *pool = draft->pool;
    struct wide before = time_of(draft, labels);
    draft->empty_count -= draft->batches[labels[1]].items == 0;
    relink(draft, labels);
    for (unsigned side = 0; side < 2; side++)
        if (draft->batches[labels[side]].items == 0)
            draft->empty[draft->empty_count++] = labels[side];
    struct wide after = time_of(draft, labels), sum = wide_add(&draft->time, &after);
    draft->time = wide_subtract(&sum, &before);
    if (!wide_less(&draft->time, &pool->time))
        return;
    pool->time = draft->time;
    while (draft->moved_count > 0) {
        uint32_t piece = draft->moved[--draft->moved_count];
        pool->batch[piece] = draft->riders[piece].batch;
        draft->riders[piece].differs = false;
    }
}
