/* A dual-feasible function gives each size a worth, such that no bin's items are worth more than a
 * full bin. The worth of all the items, in full bins, is then a lower bound.
 *
 * Two such functions are composed here. The first has a threshold, up to half the capacity: an item
 * under it is worth nothing, and one that leaves less room than it is worth a full bin. Alone, that
 * gives Martello and Toth's L2. The second is Fekete and Schepers's: it cuts a bin into k + 1 equal
 * parts, and an item is worth 1/k for each whole part that it exceeds.
 */
#include "bounds.h"

enum { MOST_PARTS = 12 };

/* With `parts` of 0, an item is worth its size. */
struct scale {
    uint64_t capacity, parts;
};

static inline uint64_t worth(struct scale scale, uint64_t size)
{
    if (scale.parts == 0)
        return size;
    uint128 stretched = (uint128)size * scale.parts;
    uint64_t whole = (uint64_t)(stretched / scale.capacity);
    /* In units of 1 / (k * (k + 1)). An item of exactly so many parts keeps its size. */
    return whole * (scale.parts - ((uint128)whole * scale.capacity == stretched));
}

/* Tries each size as the threshold, from the largest down. */
static uint64_t bins_by_worth(const struct item_type *piles, size_t length, struct scale scale)
{
    uint64_t full = worth(scale, scale.capacity);
    size_t large = 0;
    uint128 total = 0;
    for (; large < length && piles[large].size > scale.capacity / 2; large++)
        total += (uint128)piles[large].count * full;
    uint128 most = total;
    for (size_t small = large; small < length; small++) {
        uint64_t each = worth(scale, piles[small].size);
        if (each == 0)
            break;
        total += (uint128)piles[small].count * each;
        for (; large > 0 && piles[large - 1].size <= scale.capacity - piles[small].size; large--)
            total -= (uint128)piles[large - 1].count * (full - worth(scale, piles[large - 1].size));
        most = MAX(most, total);
    }
    return (uint64_t)((most + full - 1) / full);
}

/* Of the items down to some size, a bin holds no more than it does of the smallest of them. */
static uint64_t bins_by_count(const struct item_type *piles, size_t length, uint64_t capacity)
{
    uint64_t items = 0, bins = 0, held = 0;
    uint128 load = 0;
    size_t first = 0; /* the piles from here on fit in one bin together */
    for (size_t last = 0; last < length; last++) {
        items += piles[last].count;
        held += piles[last].count;
        load += (uint128)piles[last].count * piles[last].size;
        for (; load > capacity; first++) {
            held -= piles[first].count;
            load -= (uint128)piles[first].count * piles[first].size;
        }
        uint64_t most =
            held + (first > 0 ? (capacity - (uint64_t)load) / piles[first - 1].size : 0);
        if (items > (uint128)bins * most)
            bins = (items - 1) / most + 1;
    }
    return bins;
}

uint64_t ms_quick_bin_bound(const struct item_type *piles, size_t length, uint64_t capacity)
{
    uint64_t by_count = bins_by_count(piles, length, capacity);
    uint64_t by_size = capacity > 0 ? bins_by_worth(piles, length, (struct scale){capacity, 0}) : 0;
    return MAX(by_count, by_size);
}

uint64_t ms_strong_bin_bound(const struct item_type *piles, size_t length, uint64_t capacity)
{
    uint64_t bins = ms_quick_bin_bound(piles, length, capacity);
    for (uint64_t parts = 2; capacity > 0 && parts <= MOST_PARTS; parts++) {
        uint64_t by_parts = bins_by_worth(piles, length, (struct scale){capacity, parts});
        bins = MAX(bins, by_parts);
    }
    return bins;
}
