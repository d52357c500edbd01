/* Jobs whose order is kept: each bin takes one stretch of them.
 *
 * Once the bins have their turns, it is best for each to take all that it can, since the rest then
 * start no earlier in the queue. So equal bins need no search. For unequal ones, only the furthest
 * job that each set of bins can reach matters, and a table over the sets finds that. Where the sets
 * are too many, each turn goes to a bin that wastes little.
 */
#include <stdlib.h>

#include "packing.h"

enum { MOST_SETS = 1 << 20, WORK_PER_STRETCH = 24, MOST_CANDIDATES = 64 };

static size_t give_stretch(struct packing *packing, size_t first, size_t end, size_t bin)
{
    for (size_t job = first; job < end; job++)
        packing->bin_of[job] = (uint32_t)bin;
    return end;
}

static size_t fill(struct packing *packing, size_t first, size_t bin)
{
    size_t end = ms_run_end(packing->jobs, first, packing->capacity[bin]);
    return give_stretch(packing, first, end, bin);
}

enum answer ms_stretch_in_turn(struct packing *packing)
{
    size_t count = packing->bins->count, reached = 0;
    for (size_t bin = 0; bin < count && reached < packing->jobs->count; bin++)
        reached = fill(packing, reached, bin);
    if (reached == packing->jobs->count)
        return FITS;
    return packing->capacity[0] == packing->capacity[count - 1] ? CANNOT_FIT : UNKNOWN;
}

/* A set of bins is a number with a digit for each pile. Returns 0 if there are too many. */
static size_t count_sets(const struct bins *bins)
{
    uint64_t sets = 1;
    for (size_t i = 0; i < bins->length && sets <= MOST_SETS; i++)
        sets *= bins->piles[i].count + 1;
    return sets <= MOST_SETS ? sets : 0;
}

struct turn {
    size_t earlier_set, bin, reached;
};

/* The bin of a set that, going last, reaches furthest. */
static struct turn best_last_turn(const struct packing *packing, const uint32_t *reached,
                                  size_t set)
{
    const struct bins *bins = packing->bins;
    struct turn best = {0};
    for (size_t i = 0, place = 1, first_bin = 0, digits = set; digits > 0; i++) {
        size_t base = bins->piles[i].count + 1, used = digits % base;
        if (used > 0) {
            size_t end = ms_run_end(packing->jobs, reached[set - place], bins->piles[i].size);
            if (end >= best.reached)
                best = (struct turn){set - place, first_bin + used - 1, end};
        }
        digits /= base;
        place *= base;
        first_bin += bins->piles[i].count;
    }
    return best;
}

static enum answer try_all_sets(struct packing *packing, size_t sets)
{
    uint32_t *reached = ms_new_array(sets, sizeof *reached);
    if (!reached)
        return NO_MEMORY;
    enum answer answer = CANNOT_FIT;
    size_t set = 0;
    while (answer == CANNOT_FIT && ++set < sets) {
        reached[set] = (uint32_t)best_last_turn(packing, reached, set).reached;
        if (reached[set] == packing->jobs->count)
            answer = FITS;
        else if (!keep_working(packing, packing->bins->length * WORK_PER_STRETCH))
            answer = UNKNOWN;
    }
    while (answer == FITS && set > 0) {
        struct turn turn = best_last_turn(packing, reached, set);
        set = turn.earlier_set;
        give_stretch(packing, reached[set], turn.reached, turn.bin);
    }
    free(reached);
    return answer;
}

/* Of some waiting bins drawn at random, the one that the next stretch fills best. */
static size_t least_wasteful(struct packing *packing, const uint32_t *waiting, size_t count,
                             size_t first)
{
    const struct jobs *jobs = packing->jobs;
    size_t best = 0, draws = MIN(2 * count, MOST_CANDIDATES);
    uint64_t least = UINT64_MAX;
    ms_spend(packing->effort, draws * WORK_PER_STRETCH);
    while (draws-- > 0) {
        size_t drawn = ms_random(packing->effort, count);
        uint64_t capacity = packing->capacity[waiting[drawn]];
        size_t end = ms_run_end(jobs, first, capacity);
        uint64_t waste = capacity - (jobs->before[end] - jobs->before[first]);
        if (waste < least) {
            least = waste;
            best = drawn;
        }
    }
    return best;
}

static enum answer try_thrifty_turns(struct packing *packing)
{
    uint32_t *waiting = ms_new_array(packing->bins->count, sizeof *waiting);
    if (!waiting)
        return NO_MEMORY;
    size_t reached = 0, jobs = packing->jobs->count;
    while (reached < jobs && keep_working(packing, jobs)) {
        size_t count = packing->bins->count;
        for (uint32_t bin = 0; bin < count; bin++)
            waiting[bin] = bin;
        for (reached = 0; reached < jobs && count > 0 && keep_working(packing, 1);) {
            size_t next = least_wasteful(packing, waiting, count, reached);
            reached = fill(packing, reached, waiting[next]);
            waiting[next] = waiting[--count];
        }
    }
    free(waiting);
    return reached == jobs ? FITS : UNKNOWN;
}

enum answer ms_stretch_search(struct packing *packing)
{
    size_t sets = count_sets(packing->bins);
    uint64_t work = sets * packing->bins->length * WORK_PER_STRETCH;
    if (sets > 0 && packing->effort->work + work < packing->until)
        return try_all_sets(packing, sets);
    return try_thrifty_turns(packing);
}

static size_t clamp(size_t value, size_t least, size_t most)
{
    return MIN(MAX(value, least), most);
}

/* The cut nearest to an even share of the load, and among those, of the jobs. */
static size_t even_cut(const struct jobs *jobs, size_t first, size_t bins_left)
{
    uint64_t start = jobs->before[first], share = (jobs->total - start) / bins_left;
    size_t cut = ms_run_end(jobs, first, share);
    if (cut < jobs->count && jobs->size[cut] / 2 < share - (jobs->before[cut] - start))
        cut++;
    size_t by_count = first + (jobs->count - first + bins_left - 1) / bins_left;
    return clamp(by_count, ms_run_start(jobs, cut, 0), ms_run_end(jobs, cut, 0));
}

enum answer ms_stretch_evenly(struct packing *packing)
{
    const struct jobs *jobs = packing->jobs;
    size_t count = packing->bins->count;
    uint64_t capacity = packing->capacity[0];
    size_t *earliest_end = ms_new_array(count, sizeof *earliest_end);
    if (!earliest_end)
        return NO_MEMORY;
    earliest_end[count - 1] = jobs->count;
    for (size_t bin = count - 1; bin > 0; bin--)
        earliest_end[bin - 1] = ms_run_start(jobs, earliest_end[bin], capacity);
    for (size_t bin = 0, first = 0; bin < count; bin++) {
        size_t left = count - bin, fullest = ms_run_end(jobs, first, capacity);
        size_t end = clamp(even_cut(jobs, first, left), MAX(earliest_end[bin], first + 1),
                           MIN(fullest, jobs->count - (left - 1)));
        first = give_stretch(packing, first, end, bin);
    }
    free(earliest_end);
    return FITS;
}
