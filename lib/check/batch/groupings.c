/* What the checker can work out alone about the best grouping of each window.
 *
 * For a few items it tries every grouping. For more, first fit gives a plan. The bound is that if
 * the slowest items need k batches, the k-th slowest batch takes as long as the last of them.
 */
#include <stdlib.h>

#include "fits.h"
#include "lineup.h"

/* Trying every grouping takes 3^items / 2 steps, which all windows together must afford. */
enum { FEW_ITEMS = 10, MOST_STEPS = 20000000, BATCHES_KEPT_OPEN = 64 };

struct priced {
    struct item item;
    mpz_srcptr cost;
};

struct contents {
    uint128 items, weight;
    uint64_t heaviest;
};

static int slowest_first(const void *left, const void *right)
{
    const struct priced *a = left, *b = right;
    int order = mpz_cmp(b->cost, a->cost);
    return order != 0 ? order
                      : (a->item.weight < b->item.weight) - (a->item.weight > b->item.weight);
}

static struct contents with(struct contents batch, const struct priced *next)
{
    return (struct contents){batch.items + 1, batch.weight + next->item.weight,
                             MAX(batch.heaviest, next->item.weight)};
}

static bool is_allowed(const makespan_problem *problem, struct contents batch)
{
    return ms_check_fits(problem, batch.items, batch.weight, batch.heaviest);
}

/* Sets least[set] for each set of the items, and returns the steps taken. */
static uint64_t try_all(const makespan_problem *problem, const struct priced *items, size_t count,
                        mpz_t *least, mpz_t time)
{
    struct contents contents[1 << FEW_ITEMS];
    contents[0] = (struct contents){0};
    uint64_t steps = 0;
    for (unsigned set = 1; set < 1U << count; set++) {
        const struct priced *slowest = &items[__builtin_ctz(set)];
        unsigned others = set & (set - 1), best_rest = others;
        contents[set] = with(contents[others], slowest);
        for (unsigned joining = others; joining > 0; joining = (joining - 1) & others, steps++)
            if (is_allowed(problem, with(contents[joining], slowest)) &&
                mpz_cmp(least[others ^ joining], least[best_rest]) < 0)
                best_rest = others ^ joining;
        mpz_add(least[set], least[best_rest], slowest->cost);
    }
    mpz_set(time, least[(1U << count) - 1]);
    return steps;
}

static void add_first_fit(const makespan_problem *problem, const struct priced *items, size_t count,
                          mpz_t time)
{
    struct contents open[BATCHES_KEPT_OPEN];
    size_t opened = 0;
    for (const struct priced *next = items; next < items + count; next++) {
        size_t batch = opened - MIN(opened, BATCHES_KEPT_OPEN);
        while (batch < opened && !is_allowed(problem, with(open[batch % BATCHES_KEPT_OPEN], next)))
            batch++;
        if (batch == opened) {
            open[opened++ % BATCHES_KEPT_OPEN] = (struct contents){0};
            mpz_add(time, time, next->cost);
        }
        open[batch % BATCHES_KEPT_OPEN] = with(open[batch % BATCHES_KEPT_OPEN], next);
    }
}

/* The most weight that a batch can have: a multiple of what divides every weight. */
static uint64_t usable_capacity(const makespan_problem *problem, const struct priced *items,
                                size_t count)
{
    uint64_t capacity = problem->option[MAKESPAN_OPT_CAPACITY], divisor = 0;
    for (size_t i = 0; i < count; i++)
        divisor = ms_common_divisor(items[i].item.weight, divisor);
    return divisor > 0 ? capacity - capacity % divisor : capacity;
}

/* Batches are needed for the items' weight, for their number, and for each item over half the
 * capacity. With padding, an item of which k fit a batch takes 1/k of one. Their number is then
 * counted as if each were as light as the lightest so far, when filling in turn is best. */
static void add_bound(const makespan_problem *problem, const struct priced *items, size_t count,
                      mpz_t bound)
{
    bool padded = problem->option[MAKESPAN_OPT_PADDED];
    uint64_t whole = padded ? UINT64_MAX : usable_capacity(problem, items, count);
    uint64_t batches = 0, lonely = 0, longest = 0, seats = 0;
    uint128 used = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t alike = ms_check_room(problem, 0, 0, 0, &items[i].item, count);
        longest = MAX(longest, alike);
        lonely += alike == 1;
        used += padded ? whole / MAX(alike, 1) : items[i].item.weight;
        bool all_seated = i < (padded ? seats : batches * longest);
        if (all_seated && lonely <= batches && used <= (uint128)batches * whole)
            continue;
        batches++;
        seats += longest;
        mpz_add(bound, bound, items[i].cost);
    }
}

static void weigh_windows(const makespan_problem *problem, const struct lineup *lineup,
                          struct priced *items, mpz_t bound, mpz_t reached)
{
    mpz_t least[1 << FEW_ITEMS], time;
    mpz_init(time);
    for (size_t set = 0; set < 1 << FEW_ITEMS; set++)
        mpz_init(least[set]);
    for (size_t first = 0, count, steps = 0; first < lineup->length; first += count) {
        count = MIN(lineup->window, lineup->length - first);
        for (size_t i = 0; i < count; i++)
            items[i] = (struct priced){lineup->items[first + i], lineup->cost[first + i]};
        qsort(items, count, sizeof *items, slowest_first);
        if (count <= FEW_ITEMS && steps < MOST_STEPS) {
            steps += try_all(problem, items, count, least, time);
            mpz_add(bound, bound, time);
            mpz_add(reached, reached, time);
        } else {
            add_bound(problem, items, count, bound);
            add_first_fit(problem, items, count, reached);
        }
    }
    for (size_t set = 0; set < 1 << FEW_ITEMS; set++)
        mpz_clear(least[set]);
    mpz_clear(time);
}

bool ms_check_groupings(struct check *check, const struct lineup *lineup, mpz_t bound,
                        mpz_t reached)
{
    struct priced *items = calloc(MIN(lineup->window, lineup->length) + 1, sizeof *items);
    if (!items)
        return ms_check_out_of_memory(check);
    weigh_windows(check->problem, lineup, items, bound, reached);
    free(items);
    return true;
}
