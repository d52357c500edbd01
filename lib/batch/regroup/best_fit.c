/* Best fit by falling duration: each item joins the fullest batch that has room for it, which is
 * free, as every batch so far is at least as slow. If there is none, it opens a batch.
 *
 * Batches lie on shelves by their spare room, and two tiers of bits find the next shelf in use. If
 * the capacity is large, a shelf serves a narrow range, and a tight fit may be overlooked.
 */
#include <stdlib.h>

#include "steps.h"

enum { MOST_SHELVES = 1 << 18, SHELVES_PER_ITEM = 64, WORD = 64 };

struct open_batch {
    uint64_t spare;
    uint32_t items, below; /* the next on its shelf */
};

struct shelves {
    unsigned shift; /* from spare room to shelf */
    size_t words;
    uint32_t *top; /* of each shelf that is in use */
    uint64_t *in_use, words_in_use[MOST_SHELVES / WORD / WORD];
    struct open_batch *batches;
};

static uint64_t bit(size_t index)
{
    return UINT64_C(1) << index % WORD;
}

static bool is_in_use(const struct shelves *shelves, size_t shelf)
{
    return shelves->in_use[shelf / WORD] & bit(shelf);
}

static void shelve(struct shelves *shelves, uint32_t batch)
{
    size_t shelf = shelves->batches[batch].spare >> shelves->shift;
    shelves->batches[batch].below = is_in_use(shelves, shelf) ? shelves->top[shelf] : NOBODY;
    shelves->top[shelf] = batch;
    shelves->in_use[shelf / WORD] |= bit(shelf);
    shelves->words_in_use[shelf / WORD / WORD] |= bit(shelf / WORD);
}

static uint32_t take_top(struct shelves *shelves, size_t shelf)
{
    uint32_t batch = shelves->top[shelf];
    shelves->top[shelf] = shelves->batches[batch].below;
    if (shelves->top[shelf] == NOBODY && (shelves->in_use[shelf / WORD] &= ~bit(shelf)) == 0)
        shelves->words_in_use[shelf / WORD / WORD] &= ~bit(shelf / WORD);
    return batch;
}

static uint64_t bits_after(uint64_t word, size_t index)
{
    return word & ~(2 * bit(index) - 1);
}

/* Takes the best batch for this weight off its shelf, or returns NOBODY. */
static uint32_t take_fullest(struct shelves *shelves, uint64_t weight)
{
    size_t shelf = weight >> shelves->shift, word = shelf / WORD, group = word / WORD;
    if (is_in_use(shelves, shelf) && shelves->batches[shelves->top[shelf]].spare >= weight)
        return take_top(shelves, shelf);
    uint64_t later = bits_after(shelves->in_use[word], shelf);
    if (later == 0) {
        uint64_t words = bits_after(shelves->words_in_use[group], word);
        while (words == 0 && ++group * WORD < shelves->words)
            words = shelves->words_in_use[group];
        if (words == 0)
            return NOBODY;
        word = group * WORD + (size_t)__builtin_ctzll(words);
        later = shelves->in_use[word];
    }
    return take_top(shelves, word * WORD + (size_t)__builtin_ctzll(later));
}

/* Returns the time of the grouping that it stores in `labels`. */
static struct wide fit_all(const struct pool *pool, struct shelves *shelves, uint32_t *labels)
{
    struct wide time = {0};
    for (uint32_t piece = 0, opened = 0; piece < pool->count; piece++) {
        uint64_t weight = pool->pieces[piece].weight;
        uint32_t label = take_fullest(shelves, weight);
        if (label == NOBODY) {
            label = opened++;
            shelves->batches[label] = (struct open_batch){.spare = pool->capacity};
            time = wide_add(&time, cost_of(pool, piece));
        }
        labels[piece] = label;
        shelves->batches[label].spare -= weight;
        if (++shelves->batches[label].items < pool->rules->max_items)
            shelve(shelves, label);
    }
    return time;
}

bool ms_best_fit(struct pool *pool)
{
    struct shelves shelves = {0};
    while (pool->capacity >> shelves.shift >=
           MIN(MOST_SHELVES, (uint64_t)pool->count * SHELVES_PER_ITEM))
        shelves.shift++;
    shelves.words = (pool->capacity >> shelves.shift) / WORD + 1;
    shelves.top = calloc(shelves.words * WORD, sizeof *shelves.top);
    shelves.in_use = calloc(shelves.words, sizeof *shelves.in_use);
    shelves.batches = ms_new_array(pool->count, sizeof *shelves.batches);
    uint32_t *labels = ms_new_array(pool->count, sizeof *labels);
    bool done = shelves.top && shelves.in_use && shelves.batches && labels;
    if (done) {
        struct wide time = fit_all(pool, &shelves, labels);
        if (wide_less(&time, &pool->time))
            adopt(pool, labels, &time);
    }
    free(shelves.top);
    free(shelves.in_use);
    free(shelves.batches);
    free(labels);
    return done;
}
