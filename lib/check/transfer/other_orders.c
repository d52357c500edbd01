/* Complete enumeration of a short queue's orders, and dispatching rules for a longer one. */
#include "other_orders.h"

#include <stdlib.h>

enum { MOST_FILES_TO_PERMUTE = 8 };

static int compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int by_size(const void *first, const void *second)
{
    const struct file *a = &((const struct queued_file *)first)->file;
    const struct file *b = &((const struct queued_file *)second)->file;
    if (a->size != b->size)
        return compare(a->size, b->size);
    if (a->billionths != b->billionths)
        return compare(a->billionths, b->billionths);
    return compare(a->share_left, b->share_left);
}

void ms_replay_mixed(struct replay *replay, struct queued_file *queue, size_t largest_slots,
                     mpq_t time)
{
    qsort(queue, replay->count, sizeof *queue, by_size);
    ms_replay_briefly(replay, queue, MIN(largest_slots, replay->slot_count));
    mpq_set_z(time, replay->makespan);
    mpq_mul(time, time, replay->unit);
}

static void try_order(struct replay *replay, const struct queued_file *queue, size_t from_end,
                      mpz_t least)
{
    ms_replay_briefly(replay, queue, from_end);
    if (mpz_cmp(replay->makespan, least) < 0)
        mpz_set(least, replay->makespan);
}

static void swap(struct queued_file *a, struct queued_file *b)
{
    struct queued_file was = *a;
    *a = *b;
    *b = was;
}

/* Tries every order of the first `open` files. Those that start at once are in no order. */
static void permute(struct replay *replay, struct queued_file *queue, size_t open, mpz_t least)
{
    if (open <= replay->slot_count) {
        try_order(replay, queue, 0, least);
        return;
    }
    for (size_t i = 0; i < open; i++) {
        swap(&queue[i], &queue[open - 1]);
        permute(replay, queue, open - 1, least);
        swap(&queue[i], &queue[open - 1]);
    }
}

bool ms_replay_other_orders(struct replay *replay, struct queued_file *queue, mpq_t least)
{
    bool tries_all = replay->count <= MOST_FILES_TO_PERMUTE;
    qsort(queue, replay->count, sizeof *queue, by_size);
    ms_replay_briefly(replay, queue, 0);
    mpq_set_z(least, replay->makespan);
    if (tries_all)
        permute(replay, queue, replay->count, mpq_numref(least));
    else
        try_order(replay, queue, replay->slot_count, mpq_numref(least));
    mpq_mul(least, least, replay->unit);
    return tries_all;
}
