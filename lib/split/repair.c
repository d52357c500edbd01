/* A local search, from a plan that overflows. It takes two bins, and shares their jobs out again so
 * that one of them is as full as it can be. That moves an overflow into spare room, or gathers
 * spare room where it can be used. A change is kept unless the two then overflow by more.
 */
#include <stdlib.h>

#include "pack/subset_sum.h"
#include "packing.h"

enum { USUAL_DRAW = 6, MOST_DRAW = FILL_EXACT_ITEMS / 2, WORK_PER_MOVE = 100 };

/* The jobs wait in a queue, so that a large bin offers different ones each time. */
struct bin {
    int64_t room; /* below 0 for an overflow */
    uint32_t first, last, count;
    uint32_t place; /* in its set */
};

struct set {
    uint32_t *bins;
    uint32_t count;
};

struct repair {
    struct packing *packing;
    struct filler *filler;
    struct bin *bins;
    uint32_t *next; /* each job's follower in its bin */
    struct set overfull, roomy;
};

/* Jobs that are out of their bins, in a random order. */
struct hand {
    uint32_t jobs[FILL_EXACT_ITEMS];
    size_t count;
};

static void put(struct repair *repair, uint32_t job, uint32_t index)
{
    struct bin *bin = &repair->bins[index];
    *(bin->count++ > 0 ? &repair->next[bin->last] : &bin->first) = job;
    bin->last = job;
    bin->room -= (int64_t)repair->packing->jobs->size[job];
    repair->packing->bin_of[job] = index;
}

static void draw(struct repair *repair, struct bin *bin, size_t most, struct hand *hand)
{
    for (; most > 0 && bin->count > 0; most--, bin->count--) {
        size_t place = ms_random(repair->packing->effort, hand->count + 1);
        hand->jobs[hand->count] = hand->jobs[place];
        hand->count++;
        hand->jobs[place] = bin->first;
        bin->room += (int64_t)repair->packing->jobs->size[bin->first];
        bin->first = repair->next[bin->first];
    }
}

static struct set *set_of(struct repair *repair, uint32_t index)
{
    int64_t room = repair->bins[index].room;
    return room < 0 ? &repair->overfull : room > 0 ? &repair->roomy : NULL;
}

static void join_set(struct repair *repair, uint32_t index)
{
    struct set *set = set_of(repair, index);
    if (set)
        set->bins[repair->bins[index].place = set->count++] = index;
}

static void leave_set(struct repair *repair, uint32_t index)
{
    struct set *set = set_of(repair, index);
    if (!set)
        return;
    uint32_t moved = set->bins[--set->count];
    set->bins[repair->bins[moved].place = repair->bins[index].place] = moved;
}

static uint64_t overflow(int64_t room)
{
    return room < 0 ? (uint64_t)-room : 0;
}

/* Each further job that may be drawn doubles the work, so it is drawn half as often. */
static size_t draw_size(struct effort *effort)
{
    uint64_t bits = ms_random(effort, 1 << (MOST_DRAW - USUAL_DRAW));
    return USUAL_DRAW + (size_t)__builtin_ctzll(bits | 1 << (MOST_DRAW - USUAL_DRAW));
}

/* Returns the work that it took. */
static uint64_t share_out(struct repair *repair, uint32_t filled, uint32_t other)
{
    struct packing *packing = repair->packing;
    struct bin *first = &repair->bins[filled], *second = &repair->bins[other];
    uint64_t before = overflow(first->room) + overflow(second->room);
    leave_set(repair, filled);
    leave_set(repair, other);
    struct hand hand = {0};
    size_t most = draw_size(packing->effort);
    draw(repair, first, most, &hand);
    draw(repair, second, most, &hand);

    uint64_t sizes[FILL_EXACT_ITEMS], total = 0;
    bool chosen[FILL_EXACT_ITEMS];
    for (size_t i = 0; i < hand.count; i++)
        total += sizes[i] = packing->jobs->size[hand.jobs[i]];
    uint64_t room = (uint64_t)MAX(first->room, 0);
    /* Half the time, two bins that both have room move some of it from one to the other. */
    if (before == 0 && ms_random(packing->effort, 2)) {
        uint64_t spare = (uint64_t)first->room + (uint64_t)second->room - total;
        room -= MIN(room, ms_random(packing->effort, spare + 1));
    }
    struct fill fill = ms_fill(repair->filler, sizes, hand.count, room, chosen);
    uint64_t after = overflow(first->room) + overflow(second->room - (int64_t)(total - fill.sum));
    bool keep = after <= before;
    for (size_t i = 0; i < hand.count; i++)
        put(repair, hand.jobs[i],
            !keep       ? packing->bin_of[hand.jobs[i]]
            : chosen[i] ? filled
                        : other);
    join_set(repair, filled);
    join_set(repair, other);
    return WORK_PER_MOVE + fill.work;
}

static uint32_t any_of(struct repair *repair, const struct set *set)
{
    struct effort *effort = repair->packing->effort;
    if (set && set->count > 0)
        return set->bins[ms_random(effort, set->count)];
    return (uint32_t)ms_random(effort, repair->packing->bins->count);
}

static uint64_t move(struct repair *repair)
{
    struct effort *effort = repair->packing->effort;
    uint32_t one = any_of(repair, ms_random(effort, 2) ? &repair->overfull : &repair->roomy);
    uint32_t other = any_of(repair, ms_random(effort, 2) ? &repair->roomy : NULL);
    if (one == other)
        return 1;
    return ms_random(effort, 2) ? share_out(repair, one, other) : share_out(repair, other, one);
}

static size_t shuffle_stride(size_t count)
{
    size_t stride = count * 5 / 8 + 1;
    while (ms_common_divisor(stride, count) > 1)
        stride++;
    return stride;
}

static enum answer search(struct repair *repair)
{
    struct packing *packing = repair->packing;
    size_t bins = packing->bins->count, jobs = packing->jobs->count, stride = shuffle_stride(jobs);
    for (size_t bin = 0; bin < bins; bin++)
        repair->bins[bin].room = (int64_t)packing->capacity[bin];
    for (size_t i = 0, job = 0; i < jobs; i++, job = (job + stride) % jobs)
        put(repair, (uint32_t)job, (uint32_t)(packing->start[job] % bins));
    for (uint32_t bin = 0; bin < bins; bin++)
        join_set(repair, bin);
    while (repair->overfull.count > 0)
        if (!keep_working(packing, move(repair)))
            return UNKNOWN;
    return FITS;
}

enum answer ms_repair(struct packing *packing)
{
    size_t bins = packing->bins->count;
    struct repair repair = {
        .packing = packing,
        .filler = ms_filler_new(),
        .bins = calloc(bins, sizeof *repair.bins),
        .next = calloc(packing->jobs->count, sizeof *repair.next),
        .overfull.bins = calloc(bins, sizeof *repair.overfull.bins),
        .roomy.bins = calloc(bins, sizeof *repair.roomy.bins),
    };
    bool made =
        repair.filler && repair.bins && repair.next && repair.overfull.bins && repair.roomy.bins;
    enum answer answer = made ? search(&repair) : NO_MEMORY;
    free(repair.filler);
    free(repair.bins);
    free(repair.next);
    free(repair.overfull.bins);
    free(repair.roomy.bins);
    return answer;
}
