/* Packing problems, and their answers by brute force. */
#ifndef PACKINGS_H
#define PACKINGS_H

#include "support.h"

#include "pack/packing.h"

static inline int by_falling_size(const void *a, const void *b)
{
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first < second) - (first > second);
}

static inline void sort_sizes(uint64_t *size, size_t count)
{
    qsort(size, count, sizeof *size, by_falling_size);
}

static inline struct effort effort_of(uint64_t budget)
{
    static const makespan_problem unwatched;
    return (struct effort){.problem = &unwatched, .budget = budget};
}

/* Falkenauer's triplets, which fill count / 3 bins of 1,000 exactly. */
static inline void plant_triplets(uint64_t *size, size_t count)
{
    for (size_t i = 0; i < count; i += 3) {
        size[i] = between(380, 490);
        size[i + 1] = between(250, (1000 - size[i]) / 2);
        size[i + 2] = 1000 - size[i] - size[i + 1];
    }
    sort_sizes(size, count);
}

static inline void assert_fits(const uint64_t *size, size_t count, const uint32_t *bin_of,
                               const uint64_t *capacity, size_t bins)
{
    uint64_t *load = calloc(bins + 1, sizeof *load);
    for (size_t item = 0; item < count; item++) {
        assert_in_range(bin_of[item], 0, bins - 1);
        assert_in_range(load[bin_of[item]] += size[item], 0, capacity[bin_of[item]]);
    }
    free(load);
}

/* The fewest bins for a few items, by trying every subset in each bin. */
static inline uint64_t fewest_bins(const uint64_t *size, size_t count, uint64_t capacity,
                                   uint64_t max_items)
{
    uint64_t bins[1 << 10] = {0};
    uint128 load[1 << 10] = {0};
    for (unsigned set = 1; set < 1U << count; set++) {
        load[set] = load[set & (set - 1)] + size[__builtin_ctz(set)];
        bins[set] = count;
        for (unsigned bin = set; bin > 0; bin = (bin - 1) & set)
            if (load[bin] <= capacity && (uint64_t)__builtin_popcount(bin) <= max_items)
                bins[set] = MIN(bins[set], bins[set ^ bin] + 1);
    }
    return bins[(1U << count) - 1];
}

#endif
