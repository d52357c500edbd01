/* Best fit: each item joins the fullest bin that has room for it. If there is none, it opens a bin.
 *
 * Bins lie in buckets by their spare room, and two tiers of bits find the next bucket in use. If
 * the capacity is large, a bucket serves a narrow range, and a tight fit may be overlooked.
 */
#include "best_fit.h"

#include <stdlib.h>

#define NO_BIN UINT32_MAX

enum { MOST_BUCKETS = 1 << 18, BUCKETS_PER_ITEM = 64, WORD = 64 };

struct open_bin {
    uint64_t spare;
    uint32_t items, below; /* the next in its bucket */
};

struct buckets {
    unsigned shift; /* from spare room to bucket */
    size_t words;
    uint32_t *top; /* of each bucket that is in use */
    uint64_t *in_use, words_in_use[MOST_BUCKETS / WORD / WORD];
    struct open_bin *bins;
};

static uint64_t bit(size_t index)
{
    return UINT64_C(1) << index % WORD;
}

static bool is_in_use(const struct buckets *buckets, size_t bucket)
{
    return buckets->in_use[bucket / WORD] & bit(bucket);
}

static void put_in_bucket(struct buckets *buckets, uint32_t bin)
{
    size_t bucket = buckets->bins[bin].spare >> buckets->shift;
    buckets->bins[bin].below = is_in_use(buckets, bucket) ? buckets->top[bucket] : NO_BIN;
    buckets->top[bucket] = bin;
    buckets->in_use[bucket / WORD] |= bit(bucket);
    buckets->words_in_use[bucket / WORD / WORD] |= bit(bucket / WORD);
}

static uint32_t take_top(struct buckets *buckets, size_t bucket)
{
    uint32_t bin = buckets->top[bucket];
    buckets->top[bucket] = buckets->bins[bin].below;
    if (buckets->top[bucket] == NO_BIN && (buckets->in_use[bucket / WORD] &= ~bit(bucket)) == 0)
        buckets->words_in_use[bucket / WORD / WORD] &= ~bit(bucket / WORD);
    return bin;
}

static uint64_t bits_after(uint64_t word, size_t index)
{
    return word & ~(2 * bit(index) - 1);
}

/* Takes the best bin for this size out of its bucket, or returns NO_BIN. */
static uint32_t take_fullest(struct buckets *buckets, uint64_t size)
{
    size_t bucket = size >> buckets->shift, word = bucket / WORD, group = word / WORD;
    if (is_in_use(buckets, bucket) && buckets->bins[buckets->top[bucket]].spare >= size)
        return take_top(buckets, bucket);
    uint64_t later = bits_after(buckets->in_use[word], bucket);
    if (later == 0) {
        uint64_t words = bits_after(buckets->words_in_use[group], word);
        while (words == 0 && ++group * WORD < buckets->words)
            words = buckets->words_in_use[group];
        if (words == 0)
            return NO_BIN;
        word = group * WORD + (size_t)__builtin_ctzll(words);
        later = buckets->in_use[word];
    }
    return take_top(buckets, word * WORD + (size_t)__builtin_ctzll(later));
}

uint32_t ms_best_fit(const uint64_t *size, uint32_t count, uint64_t capacity, uint64_t max_items,
                     uint32_t *bin_of)
{
    struct buckets buckets = {.bins = ms_new_array(count, sizeof *buckets.bins)};
    while (capacity >> buckets.shift >= MIN(MOST_BUCKETS, (uint64_t)count * BUCKETS_PER_ITEM))
        buckets.shift++;
    buckets.words = (capacity >> buckets.shift) / WORD + 1;
    buckets.top = calloc(buckets.words * WORD, sizeof *buckets.top);
    buckets.in_use = calloc(buckets.words, sizeof *buckets.in_use);
    uint32_t opened = 0;
    for (uint32_t item = 0; buckets.top && buckets.in_use && buckets.bins && item < count; item++) {
        uint32_t bin = take_fullest(&buckets, size[item]);
        if (bin == NO_BIN)
            buckets.bins[bin = opened++].spare = capacity;
        bin_of[item] = bin;
        buckets.bins[bin].spare -= size[item];
        if (++buckets.bins[bin].items < max_items)
            put_in_bucket(&buckets, bin);
    }
    free(buckets.top);
    free(buckets.in_use);
    free(buckets.bins);
    return opened;
}
