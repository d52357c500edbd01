/* An exhaustive search that fills one bin at a time (Korf's bin completion).
 *
 * The largest job left must go somewhere, so each size of bin is tried for it, with each set of
 * other jobs beside it. Two rules cut that down, and both keep some packing if there is any. The
 * room left in closed bins may not exceed the slack, which is all the room less all the jobs. And a
 * set is passed over if a job outside it could join it, or could replace a smaller one or two: what
 * it displaces fits where it came from.
 */
#include <stdlib.h>

#include "packing.h"

enum { WORK_PER_STEP = 14, WORK_PER_PILE = 2 };

/* One job in a bin. The piles are walked as a list, from which an empty one is unlinked. */
struct step {
    uint32_t pile, bin_pile;
    bool opens;     /* it is the bin's first job */
    uint64_t room;  /* in the bin, after it */
    uint64_t below; /* the bin must end with less room than this */
    uint64_t rest;  /* the sum of the jobs that may follow it */
    uint128 slack;  /* before the bin was opened */
};

struct stock {
    uint64_t size;
    uint32_t left, previous, next;
};

struct completion {
    struct packing *packing;
    struct stock *stock; /* for each pile, and then the list's head, of size 0 */
    uint32_t head;
    uint32_t *bins_left; /* for each pile of bins */
    struct step *steps;
    size_t depth;
    uint64_t unplaced; /* the sum of the sizes */
    uint64_t work;     /* not yet counted */
};

static void push(struct completion *search, struct step step)
{
    struct stock *stock = search->stock, *taken = &stock[step.pile];
    if (--taken->left == 0) {
        stock[taken->previous].next = taken->next;
        stock[taken->next].previous = taken->previous;
    }
    search->bins_left[step.bin_pile] -= step.opens;
    search->unplaced -= taken->size;
    search->steps[search->depth++] = step;
}

static struct step pop(struct completion *search)
{
    struct step step = search->steps[--search->depth];
    struct stock *stock = search->stock, *taken = &stock[step.pile];
    if (taken->left++ == 0)
        stock[taken->previous].next = stock[taken->next].previous = step.pile;
    search->bins_left[step.bin_pile] += step.opens;
    search->unplaced += taken->size;
    return step;
}

/* Puts the largest job into a new bin, from the smallest pile before `end` that has one for it.
 * Piles of one capacity are alike, so after one, the caller skips the others. */
static bool open_bin(struct completion *search, size_t end, uint64_t least, uint128 slack)
{
    const struct pile *bins = search->packing->bins->piles;
    uint32_t pile = search->stock[search->head].next;
    uint64_t size = search->stock[pile].size;
    for (; end > 0; end--, search->work++) {
        if (search->bins_left[end - 1] == 0 || bins[end - 1].size < MAX(size, least))
            continue;
        push(search,
             (struct step){pile, (uint32_t)(end - 1), true, bins[end - 1].size - size,
                           (uint64_t)MIN(slack, MAKESPAN_MAX) + 1, search->unplaced - size, slack});
        return true;
    }
    return false;
}

/* Adds the largest job that fits, from `pile` on. `rest` is the sum of the jobs from there on, and
 * `passed` the size of the last one that was passed over, or 0. */
static bool add_job(struct completion *search, uint32_t pile, uint64_t rest, uint64_t passed)
{
    const struct stock *stock = search->stock;
    struct step step = search->steps[search->depth - 1];
    for (; stock[pile].size > step.room; pile = stock[pile].next) {
        rest -= stock[pile].size * stock[pile].left;
        search->work += WORK_PER_PILE;
    }
    if (pile == search->head)
        return false;
    /* Neither all the jobs to come, nor the next alone, may give way to the one passed over. */
    if (passed > 0)
        step.below = MIN(step.below, step.room - passed);
    if (step.room - MIN(rest, step.room) >= step.below)
        return false;
    if (passed > 0)
        step.below = MIN(step.below, passed - stock[pile].size);
    step.pile = pile;
    step.opens = false;
    step.room -= stock[pile].size;
    step.rest = rest - stock[pile].size;
    push(search, step);
    return true;
}

static bool advance(struct completion *search)
{
    const struct stock *stock = search->stock;
    const struct step *last = &search->steps[search->depth - 1];
    if (stock[stock[search->head].previous].size <= last->room) {
        uint32_t pile = stock[last->pile].left > 0 ? last->pile : stock[last->pile].next;
        return add_job(search, pile, last->rest, 0);
    }
    return last->room < last->below &&
           open_bin(search, search->packing->bins->length, 0, last->slack - last->room);
}

/* Undoes the last step, and takes the next in its place, if there is one. */
static bool replace(struct completion *search)
{
    struct step step = pop(search);
    const struct stock *undone = &search->stock[step.pile];
    if (step.opens)
        return open_bin(search, step.bin_pile, undone->size + step.room + 1, step.slack);
    uint64_t rest = step.rest - undone->size * (undone->left - 1);
    return add_job(search, undone->next, rest, undone->size);
}

static enum answer explore(struct completion *search)
{
    const struct bins *bins = search->packing->bins;
    bool moved = open_bin(search, bins->length, 0, bins->total - search->unplaced);
    while (search->depth > 0) {
        if (search->depth == search->packing->jobs->count)
            return FITS;
        search->work = WORK_PER_STEP;
        moved = moved ? advance(search) : replace(search);
        if (!keep_working(search->packing, search->work))
            return UNKNOWN;
    }
    return CANNOT_FIT;
}

/* The stock and the bins left now count up to the next job and the next bin of each pile. */
static void write_out(struct completion *search)
{
    const struct jobs *jobs = search->packing->jobs;
    const struct bins *bins = search->packing->bins;
    for (size_t pile = 0, job = 0; pile < jobs->pile_count; job += jobs->piles[pile++].count)
        search->stock[pile].left = (uint32_t)job;
    for (size_t pile = 0, bin = 0; pile < bins->length; bin += bins->piles[pile++].count)
        search->bins_left[pile] = (uint32_t)bin;
    for (const struct step *step = search->steps; step < search->steps + search->depth; step++) {
        search->bins_left[step->bin_pile] += step->opens;
        search->packing->bin_of[search->stock[step->pile].left++] =
            search->bins_left[step->bin_pile] - 1;
    }
}

enum answer ms_complete_bins(struct packing *packing)
{
    const struct jobs *jobs = packing->jobs;
    uint32_t head = (uint32_t)jobs->pile_count;
    struct completion search = {
        .packing = packing,
        .stock = calloc(jobs->pile_count + 1, sizeof *search.stock),
        .head = head,
        .bins_left = calloc(packing->bins->length, sizeof *search.bins_left),
        .steps = calloc(jobs->count, sizeof *search.steps),
        .unplaced = jobs->total,
    };
    enum answer answer = NO_MEMORY;
    if (search.stock && search.bins_left && search.steps) {
        for (uint32_t pile = 0; pile < head; pile++)
            search.stock[pile] =
                (struct stock){jobs->piles[pile].size, (uint32_t)jobs->piles[pile].count,
                               pile > 0 ? pile - 1 : head, pile + 1};
        search.stock[head].previous = head - 1;
        for (size_t pile = 0; pile < packing->bins->length; pile++)
            search.bins_left[pile] = (uint32_t)packing->bins->piles[pile].count;
        answer = explore(&search);
    }
    if (answer == FITS)
        write_out(&search);
    free(search.stock);
    free(search.bins_left);
    free(search.steps);
    return answer;
}
