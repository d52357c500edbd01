/* Bin packing as a linear program (Gilmore and Gomory). A pattern is a set of jobs that fits a bin.
 * The program covers every job with fractions of patterns, in as few of the largest bins as it can.
 *
 * Its prices give each job a worth. If the jobs are worth more than the bins can hold of that
 * worth, they cannot fit. That test is exact, so a proof does not depend on the program's rounding.
 *
 * Otherwise the search dives: it gives a bin the pattern that the program uses most, and solves the
 * rest again. The last few jobs go to the exhaustive search. At a dead end it backs up a little.
 */
#include <stdlib.h>

#include "knapsack.h"
#include "simplex.h"
#include "split/completion.h"

enum {
    PRICE_RANGE = 2,
    MOST_JOBS = 1024,
    MOST_ROWS = 400,
    LAST_JOBS = 32,
    LAST_JOBS_WORK = 1 << 18
};

struct dive {
    struct packing *packing;
    struct simplex lp; /* a row for each pile of jobs, and then for each of bins but the first */
    struct knapsack knapsack;
    struct lp_column *columns; /* the new patterns */
    size_t longest;            /* the most jobs in a pattern */
    uint16_t *lists;

    struct rest rest;
    struct lp_column *fixed; /* the patterns that have a bin, in order */
    size_t depth;
    uint16_t *fixed_lists;
};

static uint16_t row_of_bins(const struct dive *dive, size_t pile)
{
    return pile == 0 ? NO_ROW : (uint16_t)(dive->packing->jobs->pile_count + pile - 1);
}

static size_t bins_of_row(const struct dive *dive, uint16_t row)
{
    return row == NO_ROW ? 0 : row + 1 - dive->packing->jobs->pile_count;
}

/* Worths are scaled so that those of all the jobs add up within 32 bits. */
static int32_t worth_of(const struct dive *dive, int64_t price)
{
    int64_t unit =
        FIXED_ONE * PRICE_RANGE / (INT32_MAX / (int64_t)(dive->packing->jobs->count + 1));
    return (int32_t)(MIN(MAX(price, 0), FIXED_ONE * PRICE_RANGE) / unit);
}

/* Returns the worth of all the jobs that are left. */
static int64_t set_wares(struct dive *dive)
{
    const struct jobs *jobs = dive->packing->jobs;
    struct knapsack *knapsack = &dive->knapsack;
    int64_t total = 0;
    knapsack->count = 0;
    for (uint16_t pile = 0; pile < jobs->pile_count; pile++) {
        struct ware ware = {jobs->piles[pile].size, worth_of(dive, dive->lp.price[pile]), pile};
        uint64_t copies = MIN(dive->rest.jobs[pile], dive->packing->capacity[0] / ware.size);
        while (ware.worth > 0 && copies-- > 0)
            knapsack->wares[knapsack->count++] = ware;
        total += (int64_t)ware.worth * dive->rest.jobs[pile];
    }
    ms_knapsack_prepare(knapsack);
    return total;
}

/* Adds each first job's best pattern for a pile of bins, if it would lower the cost. Returns a
 * worth that no such bin can pass. */
static int32_t find_patterns(struct dive *dive, size_t pile, size_t *count)
{
    struct knapsack *knapsack = &dive->knapsack;
    uint16_t row = row_of_bins(dive, pile);
    int32_t even = worth_of(dive, pile == 0 ? FIXED_ONE : dive->lp.price[row]), most = even;
    for (size_t first = 0; first < knapsack->count; first++) {
        if (first > 0 && knapsack->wares[first].pile == knapsack->wares[first - 1].pile)
            continue;
        struct haul haul = {even, dive->lists + *count * dive->longest, 0};
        ms_knapsack_fill(knapsack, first, dive->packing->bins->piles[pile].size, &haul);
        most = MAX(most, haul.worth);
        if (haul.length > 0)
            dive->columns[(*count)++] =
                (struct lp_column){haul.piles, haul.length, row, pile == 0 ? FIXED_ONE : 0};
    }
    return most;
}

static bool count_lp_work(struct dive *dive)
{
    uint64_t work = dive->lp.work;
    dive->lp.work = 0;
    return keep_working(dive->packing, work);
}

/* Solves the program for the jobs that are left. It never finds that they fit. */
static enum answer relax(struct dive *dive)
{
    ms_simplex_restore(&dive->lp);
    size_t count;
    do {
        int64_t excess = set_wares(dive);
        count = 0;
        for (size_t pile = 0; pile < dive->packing->bins->length; pile++)
            excess -= (int64_t)find_patterns(dive, pile, &count) * dive->rest.bins[pile];
        /* A knapsack that was cut short proves nothing. */
        if (!count_lp_work(dive))
            return UNKNOWN;
        if (excess > 0)
            return CANNOT_FIT;
    } while (ms_simplex_improve(&dive->lp, dive->columns, count));
    return UNKNOWN;
}

/* Takes a pattern's jobs and its bin out of the program, or with -1, puts them back. */
static void shift_demand(struct dive *dive, const struct lp_column *pattern, int64_t sign)
{
    for (size_t i = 0; i < pattern->length; i++)
        ms_simplex_demand(&dive->lp, pattern->adds[i], -sign * FIXED_ONE);
    if (pattern->takes != NO_ROW)
        ms_simplex_demand(&dive->lp, pattern->takes, sign * FIXED_ONE);
}

static void fix(struct dive *dive, const struct lp_column *pattern)
{
    struct lp_column *fixed = &dive->fixed[dive->depth];
    uint16_t *list = dive->depth++ > 0 ? fixed[-1].adds + fixed[-1].length : dive->fixed_lists;
    *fixed = (struct lp_column){list, 0, pattern->takes, pattern->cost};
    uint32_t bin = ms_rest_take_bin(&dive->rest, bins_of_row(dive, pattern->takes));
    for (size_t i = 0; i < pattern->length; i++) {
        if (dive->rest.jobs[pattern->adds[i]] == 0)
            continue;
        fixed->adds[fixed->length++] = pattern->adds[i];
        dive->packing->bin_of[ms_rest_take_job(&dive->rest, pattern->adds[i])] = bin;
    }
    shift_demand(dive, fixed, 1);
}

static void back_up(struct dive *dive)
{
    const struct lp_column *fixed = &dive->fixed[--dive->depth];
    dive->rest.bins[bins_of_row(dive, fixed->takes)]++;
    for (size_t i = 0; i < fixed->length; i++)
        dive->rest.jobs[fixed->adds[i]]++;
    dive->rest.count += fixed->length;
    shift_demand(dive, fixed, -1);
}

static bool is_usable(const struct dive *dive, const struct lp_column *pattern)
{
    bool has_job = false;
    for (size_t i = 0; i < pattern->length; i++)
        has_job |= dive->rest.jobs[pattern->adds[i]] > 0;
    return has_job && dive->rest.bins[bins_of_row(dive, pattern->takes)] > 0;
}

/* The pattern that is used most, give or take some chance, or NULL. */
static const struct lp_column *choose_pattern(struct dive *dive, int64_t *amount)
{
    const struct lp_column *best = NULL;
    int64_t most = 0;
    for (size_t i = 0; i < dive->lp.rows; i++) {
        int64_t score =
            dive->lp.amount[i] / 256 * (int64_t)(256 - ms_random(dive->packing->effort, 128));
        if (score > most && is_usable(dive, &dive->lp.basis[i])) {
            most = score;
            best = &dive->lp.basis[i];
            *amount = dive->lp.amount[i];
        }
    }
    return best;
}

static enum answer finish_exhaustively(struct dive *dive)
{
    struct packing brief = *dive->packing;
    brief.until = MIN(brief.until, brief.effort->work + LAST_JOBS_WORK);
    return ms_complete_rest(&brief, &dive->rest);
}

static enum answer search(struct dive *dive)
{
    struct effort *effort = dive->packing->effort;
    int64_t amount = 0;
    while (count_lp_work(dive)) {
        enum answer answer = dive->rest.count <= LAST_JOBS ? finish_exhaustively(dive) : UNKNOWN;
        /* The solution still holds after a pattern that it used in full. */
        if (answer == UNKNOWN && amount < FIXED_ONE)
            answer = relax(dive);
        if (answer != UNKNOWN && (answer != CANNOT_FIT || dive->depth == 0))
            return answer;
        const struct lp_column *pattern = answer == UNKNOWN ? choose_pattern(dive, &amount) : NULL;
        if (pattern) {
            fix(dive, pattern);
            continue;
        }
        if (dive->depth == 0)
            break;
        do
            back_up(dive);
        while (dive->depth > 0 && ms_random(effort, 4) > 0);
        amount = 0;
    }
    return UNKNOWN;
}

/* A little chance in the demands keeps the simplex method from going round in circles. */
static void set_demands(struct dive *dive)
{
    const struct jobs *jobs = dive->packing->jobs;
    const struct bins *bins = dive->packing->bins;
    for (size_t pile = 0; pile < jobs->pile_count; pile++)
        ms_simplex_demand(&dive->lp, pile,
                          (int64_t)(jobs->piles[pile].count * FIXED_ONE +
                                    ms_random(dive->packing->effort, FIXED_ONE >> 16)));
    for (size_t pile = 1; pile < bins->length; pile++)
        ms_simplex_demand(&dive->lp, row_of_bins(dive, pile),
                          -(int64_t)bins->piles[pile].count * FIXED_ONE);
}

enum answer ms_pack_by_patterns(struct packing *packing)
{
    const struct jobs *jobs = packing->jobs;
    size_t rows = jobs->pile_count + packing->bins->length - 1;
    if (jobs->count > MOST_JOBS || rows > MOST_ROWS)
        return UNKNOWN;
    size_t columns = jobs->pile_count * packing->bins->length;
    size_t longest = jobs->count - ms_run_start(jobs, jobs->count, packing->capacity[0]);
    struct dive dive = {
        .packing = packing,
        .columns = calloc(columns, sizeof *dive.columns),
        .longest = longest,
        .lists = calloc(columns * longest, sizeof *dive.lists),
        .fixed = calloc(packing->bins->count, sizeof *dive.fixed),
        .fixed_lists = calloc(jobs->count, sizeof *dive.fixed_lists),
    };
    enum answer answer = NO_MEMORY;
    if (dive.columns && dive.lists && dive.fixed && dive.fixed_lists &&
        ms_rest_init(&dive.rest, packing) && ms_knapsack_init(&dive.knapsack, packing) &&
        ms_simplex_init(&dive.lp, rows, jobs->pile_count, longest)) {
        set_demands(&dive);
        answer = search(&dive);
    }
    ms_simplex_free(&dive.lp);
    ms_knapsack_free(&dive.knapsack);
    ms_rest_free(&dive.rest);
    free(dive.columns);
    free(dive.lists);
    free(dive.fixed);
    free(dive.fixed_lists);
    return answer;
}
