/* Reasons why jobs cannot fit into bins, short of a search. */
#include "packing.h"

/* Past so many piles, a bin holds so many jobs that finer tests cost more than they find. */
enum { MOST_COUNTS = 1 << 16, MOST_STRONG_PILES = 1 << 12 };

bool ms_has_room(const struct jobs *jobs, const struct bins *bins)
{
    return bins->count > 0 && bins->total >= jobs->total &&
           bins->piles[0].size >= jobs->size[jobs->longest];
}

/* The jobs that are too large for a bin must go into the larger ones. */
static bool large_jobs_have_room(const struct jobs *jobs, const struct bins *bins)
{
    uint128 room = 0;
    size_t large = 0;
    for (size_t i = 0; i + 1 < bins->length; i++) {
        room += (uint128)bins->piles[i].size * bins->piles[i].count;
        while (large < jobs->count && jobs->size[large] > bins->piles[i + 1].size)
            large++;
        if (jobs->before[large] > room)
            return false;
    }
    return true;
}

/* Of the jobs before `end`, a bin holds no more than it does of the smallest of them. */
static bool have_places(const struct jobs *jobs, const struct bins *bins, size_t end)
{
    uint64_t places = 0;
    for (size_t i = 0; i < bins->length && places < end; i++)
        places += (end - ms_run_start(jobs, end, bins->piles[i].size)) * bins->piles[i].count;
    return places >= end;
}

static bool all_have_places(const struct jobs *jobs, const struct bins *bins)
{
    size_t piles = MIN(jobs->pile_count, MOST_COUNTS / bins->length);
    for (size_t pile = 0, end = 0; pile < piles; pile++)
        if (!have_places(jobs, bins, end += jobs->piles[pile].count))
            return false;
    return have_places(jobs, bins, jobs->count);
}

bool ms_may_fit(const struct jobs *jobs, const struct bins *bins)
{
    if (!ms_has_room(jobs, bins))
        return false;
    if (jobs->in_order)
        return true;
    uint64_t largest = bins->piles[0].size;
    uint64_t needed = jobs->pile_count <= MOST_STRONG_PILES
                          ? ms_strong_bin_bound(jobs->piles, jobs->pile_count, largest)
                          : ms_quick_bin_bound(jobs->piles, jobs->pile_count, largest);
    return needed <= bins->count && large_jobs_have_room(jobs, bins) && all_have_places(jobs, bins);
}
