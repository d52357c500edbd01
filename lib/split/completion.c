/* An exhaustive search that fills one bin at a time (Korf's bin completion).
 *
 * The largest job left must go somewhere, so each size of bin is tried for it, with each set of
 * other jobs beside it. Two rules cut that down, and both keep some packing if there is any. The
 * room left in closed bins may not exceed the slack, which is all the room less all the jobs. And a
 * set is passed over if a job outside it could join it, or could replace a smaller one or two: what
 * it displaces fits where it came from.
 */
#include "completion.h"

#include <stdlib.h>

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
    const struct item_type *bins = search->packing->bins->piles;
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

static enum answer explore(struct completion *search, size_t jobs, uint128 room)
{
    if (room < search->unplaced)
        return CANNOT_FIT;
    bool moved =
        jobs > 0 && open_bin(search, search->packing->bins->length, 0, room - search->unplaced);
    while (search->depth < jobs) {
        if (search->depth == 0)
            return CANNOT_FIT;
        search->work = WORK_PER_STEP;
        moved = moved ? advance(search) : replace(search);
        if (!keep_working(search->packing, search->work))
            return UNKNOWN;
    }
    return FITS;
}

/* Returns the room in all the bins. */
static uint128 take_stock(struct completion *search, const struct rest *rest)
{
    const struct jobs *jobs = search->packing->jobs;
    const struct bins *bins = search->packing->bins;
    struct stock *stock = search->stock;
    uint32_t head = search->head, last = head;
    for (uint32_t pile = 0; pile < head; pile++) {
        if (rest->jobs[pile] == 0)
            continue;
        stock[pile] = (struct stock){jobs->piles[pile].size, rest->jobs[pile], last, head};
        last = stock[head].previous = stock[last].next = pile;
        search->unplaced += stock[pile].size * stock[pile].left;
    }
    uint128 room = 0;
    for (size_t pile = 0; pile < bins->length; pile++) {
        search->bins_left[pile] = rest->bins[pile];
        room += (uint128)bins->piles[pile].size * rest->bins[pile];
    }
    return room;
}

enum answer ms_complete_rest(struct packing *packing, struct rest *rest)
{
    struct completion search = {
        .packing = packing,
        .stock = calloc(packing->jobs->pile_count + 1, sizeof *search.stock),
        .head = (uint32_t)packing->jobs->pile_count,
        .bins_left = calloc(packing->bins->length, sizeof *search.bins_left),
        .steps = calloc(rest->count + 1, sizeof *search.steps),
    };
    bool made = search.stock && search.bins_left && search.steps;
    enum answer answer =
        made ? explore(&search, rest->count, take_stock(&search, rest)) : NO_MEMORY;
    for (uint32_t i = 0, bin = 0; answer == FITS && i < search.depth; i++) {
        bin = search.steps[i].opens ? ms_rest_take_bin(rest, search.steps[i].bin_pile) : bin;
        packing->bin_of[ms_rest_take_job(rest, search.steps[i].pile)] = bin;
    }
    free(search.stock);
    free(search.bins_left);
    free(search.steps);
    return answer;
}

/* Returns an array of the piles' counts, followed by the numbers of their first members. */
static uint32_t *count_piles(const struct item_type *piles, size_t length)
{
    uint32_t *counts = calloc(2 * length, sizeof *counts);
    for (uint32_t pile = 0, first = 0; counts && pile < length; first += counts[pile++]) {
        counts[pile] = (uint32_t)piles[pile].count;
        counts[length + pile] = first;
    }
    return counts;
}

bool ms_rest_init(struct rest *rest, const struct packing *packing)
{
    *rest = (struct rest){
        .jobs = count_piles(packing->jobs->piles, packing->jobs->pile_count),
        .bins = count_piles(packing->bins->piles, packing->bins->length),
        .count = packing->jobs->count,
    };
    if (!rest->jobs || !rest->bins)
        return false;
    rest->first_job = rest->jobs + packing->jobs->pile_count;
    rest->first_bin = rest->bins + packing->bins->length;
    return true;
}

void ms_rest_free(struct rest *rest)
{
    free(rest->jobs);
    free(rest->bins);
}

enum answer ms_complete_bins(struct packing *packing)
{
    struct rest rest;
    enum answer answer =
        ms_rest_init(&rest, packing) ? ms_complete_rest(packing, &rest) : NO_MEMORY;
    ms_rest_free(&rest);
    return answer;
}
