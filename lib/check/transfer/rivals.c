#include "rivals.h"

#include <stdlib.h>

enum { MOST_FILES_TO_PERMUTE = 8 };

static int compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int by_size(const void *first, const void *second)
{
    const struct file *a = &((const struct passage *)first)->file;
    const struct file *b = &((const struct passage *)second)->file;
    if (a->size != b->size)
        return compare(a->size, b->size);
    if (a->billionths != b->billionths)
        return compare(a->billionths, b->billionths);
    return compare(a->share_left, b->share_left);
}

static void in_seconds(mpq_t time, const struct replay *replay, const mpz_t units)
{
    mpq_set_z(time, units);
    mpq_mul(time, time, replay->unit);
}

void ms_replay_mixed(struct replay *replay, struct passage *queue, size_t largest_slots, mpq_t time)
{
    qsort(queue, replay->count, sizeof *queue, by_size);
    ms_replay_briefly(replay, queue, MIN(largest_slots, replay->slot_count));
    in_seconds(time, replay, replay->makespan);
}

static void try_order(struct replay *replay, const struct passage *queue, size_t from_end,
                      mpz_t least)
{
    ms_replay_briefly(replay, queue, from_end);
    if (mpz_cmp(replay->makespan, least) < 0)
        mpz_set(least, replay->makespan);
}

static void swap(struct passage *a, struct passage *b)
{
    struct passage was = *a;
    *a = *b;
    *b = was;
}

/* Tries every order of the first `open` files. Those that start at once are in no order. */
static void permute(struct replay *replay, struct passage *queue, size_t open, mpz_t least)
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

bool ms_replay_rivals(struct replay *replay, struct passage *queue, mpq_t least)
{
    bool tries_all = replay->count <= MOST_FILES_TO_PERMUTE;
    mpz_t units;
    mpz_init(units);
    qsort(queue, replay->count, sizeof *queue, by_size);
    ms_replay_briefly(replay, queue, 0);
    mpz_set(units, replay->makespan);
    if (tries_all)
        permute(replay, queue, replay->count, units);
    else
        try_order(replay, queue, replay->slot_count, units);
    in_seconds(least, replay, units);
    mpz_clear(units);
    return tries_all;
}
