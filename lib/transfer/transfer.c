/* transfer: files share one link, a few at a time.
 *
 * With no file rate and no latency the link is full until the last file ends, so the makespan
 * is size left / bandwidth in any order. Otherwise order matters, and the makespan is that of
 * the chosen order's timeline. No order beats any of these:
 *
 *   latency + size left / bandwidth    nothing moves before the first latency ends
 *   the longest file's time alone      latency + its size left / min(bandwidth, file rate)
 *   the sum of such times / parallel   each file holds a slot for at least that long
 *
 * If every file has a slot at once, or all have the same size left, then all orders give the
 * same makespan, and that is the bound.
 */
#include "transfer.h"

#include <inttypes.h>
#include <stdlib.h>

/* This many products of a size and a share fit into 128 bits. */
#define ROWS_IN_ONE_SUM ((size_t)1 << 26)

static bool order_matters(const makespan_problem *problem)
{
    return problem->given[MAKESPAN_OPT_FILE_RATE] || problem->option[MAKESPAN_OPT_LATENCY] > 0;
}

static void add_size_left(mpz_t total, size_t rows, const uint64_t *size,
                          const uint32_t *billionths, const uint64_t *done)
{
    mpz_t part;
    mpz_init(part);
    for (size_t first = 0; first < rows; first += ROWS_IN_ONE_SUM) {
        size_t end = MIN(rows, first + ROWS_IN_ONE_SUM);
        uint128 whole = 0, fraction = 0;
        for (size_t i = first; i < end; i++)
            whole += (uint128)size[i] * (WHOLE_FILE - (done ? done[i] : 0));
        for (size_t i = first; billionths && i < end; i++)
            fraction += (uint128)billionths[i] * (WHOLE_FILE - (done ? done[i] : 0));
        ms_set_uint128(part, whole);
        mpz_addmul_ui(total, part, BILLION);
        ms_set_uint128(part, fraction);
        mpz_add(total, total, part);
    }
    mpz_clear(part);
}

makespan_error makespan_add_files_decimal(makespan_problem *problem, size_t rows,
                                          const uint64_t *size, const uint32_t *billionths,
                                          const uint64_t *done)
{
    makespan_error error = ms_begin_rows(problem, MAKESPAN_TRANSFER, size || rows == 0);
    if (error || rows == 0)
        return error;
    for (size_t i = 0; done && i < rows; i++)
        if (done[i] > WHOLE_FILE)
            return ms_fail(problem, MAKESPAN_ERROR_INVALID, "row %" PRIu64 " is over 100%% done",
                           problem->rows_added + i + 1);
    for (size_t i = 0; billionths && i < rows; i++)
        if (billionths[i] >= BILLION)
            return ms_fail(problem, MAKESPAN_ERROR_INVALID,
                           "row %" PRIu64 ": billionths must be under 10^9",
                           problem->rows_added + i + 1);

    problem->streaming = problem->detail >= MAKESPAN_DETAIL_MAKESPAN && !order_matters(problem) &&
                         problem->rows.length == 0;
    if (!problem->streaming) {
        if (!ms_reserve(&problem->rows, rows, sizeof(struct file)))
            return ms_out_of_memory(problem);
        struct file *files = problem->rows.data;
        for (size_t i = 0; i < rows; i++)
            files[problem->rows.length++] = (struct file){
                size[i], WHOLE_FILE - (done ? done[i] : 0), billionths ? billionths[i] : 0};
    }
    add_size_left(size_left_of(problem), rows, size, billionths, done);
    problem->rows_added += rows;
    return MAKESPAN_OK;
}

makespan_error makespan_add_files(makespan_problem *problem, size_t rows, const uint64_t *size,
                                  const uint64_t *done)
{
    return makespan_add_files_decimal(problem, rows, size, NULL, done);
}

enum sort_key { BY_SHARE_LEFT, BY_BILLIONTHS, BY_SIZE, SORT_KEYS };

static uint64_t key_of(const struct file *file, enum sort_key key)
{
    if (key == BY_SIZE)
        return file->size;
    if (key == BY_BILLIONTHS)
        return file->billionths;
    return file->size > 0 || file->billionths > 0 ? file->share_left : 0;
}

/* Puts the files that are already done first, and returns their number in *finished. */
static bool order_files(const makespan_problem *problem, struct keyed *queue, size_t *finished)
{
    const struct file *files = problem->rows.data;
    size_t count = problem->rows.length, placed = 0;
    for (size_t row = 0; row < count; row++)
        if (files[row].share_left == 0)
            queue[placed++].index = row;
    *finished = placed;
    for (size_t row = 0; row < count; row++)
        if (files[row].share_left > 0)
            queue[placed++].index = row;

    uint64_t order = problem->option[MAKESPAN_OPT_ORDER];
    uint64_t flip = order == MAKESPAN_ORDER_LARGEST ? UINT64_MAX : 0;
    for (enum sort_key key = 0; order != MAKESPAN_ORDER_GIVEN && key < SORT_KEYS; key++) {
        for (size_t i = *finished; i < count; i++)
            queue[i].key = key_of(&files[queue[i].index], key) ^ flip;
        if (!ms_sort(queue + *finished, count - *finished))
            return false;
    }
    return true;
}

static void size_in_bytes(mpq_t bytes, const mpz_t size_left)
{
    mpq_set_z(bytes, size_left);
    ms_set_uint128(mpq_denref(bytes), (uint128)BILLION * 100 * MAKESPAN_PERCENT);
    mpq_canonicalize(bytes);
}

/* Finds the most that one file has left, and returns whether all unfinished files have that. */
static bool find_longest(const makespan_problem *problem, mpq_t longest)
{
    const struct file *files = problem->rows.data;
    mpz_t left, most;
    mpz_inits(left, most, NULL);
    bool all_equal = true, first = true;
    for (const struct file *file = files; file < files + problem->rows.length; file++) {
        if (file->share_left == 0)
            continue;
        ms_set_uint128(left, (uint128)file->size * BILLION + file->billionths);
        mpz_mul_ui(left, left, file->share_left);
        int comparison = mpz_cmp(left, most);
        all_equal = all_equal && (first || comparison == 0);
        first = false;
        if (comparison > 0)
            mpz_set(most, left);
    }
    size_in_bytes(longest, most);
    mpz_clears(left, most, NULL);
    return all_equal;
}

static void raise_to(mpq_t bound, const mpq_t other)
{
    if (mpq_cmp(other, bound) > 0)
        mpq_set(bound, other);
}

/* The bound arrives as size left / bandwidth. */
static void raise_bound(const makespan_problem *problem, size_t unfinished, makespan_plan *plan)
{
    mpq_ptr bound = plan->totals[MAKESPAN_PLAN_LOWER_BOUND];
    uint64_t parallel = problem->option[MAKESPAN_OPT_PARALLEL];
    mpq_t latency, rate, time, term;
    mpq_inits(latency, rate, time, term, NULL);
    ms_option_seconds(latency, problem, MAKESPAN_OPT_LATENCY);
    ms_option_fraction(rate, problem, MAKESPAN_OPT_BANDWIDTH);
    ms_option_fraction(term, problem, MAKESPAN_OPT_FILE_RATE);
    if (mpq_sgn(term) > 0 && mpq_cmp(term, rate) < 0)
        mpq_set(rate, term);

    if (find_longest(problem, time) || unfinished <= parallel) {
        mpq_set(bound, plan->totals[MAKESPAN_PLAN_MAKESPAN]);
    } else {
        mpq_div(time, time, rate);
        raise_to(bound, time);
        mpq_add(bound, bound, latency);

        mpq_div(time, plan->totals[MAKESPAN_PLAN_REMAINING], rate);
        mpq_set_ui(term, unfinished, 1);
        mpq_mul(term, term, latency);
        mpq_add(time, time, term);
        mpq_set_ui(term, parallel, 1);
        mpq_div(time, time, term);
        raise_to(bound, time);
    }
    mpq_clears(latency, rate, time, term, NULL);
}

static makespan_error solve(makespan_problem *problem, makespan_plan *plan)
{
    mpq_ptr remaining = ms_plan_total(plan, MAKESPAN_PLAN_REMAINING);
    mpq_ptr bound = ms_plan_total(plan, MAKESPAN_PLAN_LOWER_BOUND);
    size_in_bytes(remaining, size_left_of(problem));
    ms_option_fraction(bound, problem, MAKESPAN_OPT_BANDWIDTH);
    mpq_div(bound, remaining, bound);
    mpq_set(ms_plan_total(plan, MAKESPAN_PLAN_MAKESPAN), bound);
    ms_plan_set_count(plan, MAKESPAN_PLAN_EXACT, 1);
    ms_plan_set_count(plan, MAKESPAN_PLAN_SENSITIVE, 0);
    if (problem->detail != MAKESPAN_DETAIL_PLAN && !order_matters(problem))
        return MAKESPAN_OK;

    size_t finished = 0;
    struct keyed *queue = ms_new_array(problem->rows.length + 1, sizeof *queue);
    bool made = queue && order_files(problem, queue, &finished) &&
                ms_transfer_timeline(problem, queue, finished, plan);
    free(queue);
    if (!made)
        return ms_out_of_memory(problem);
    if (problem->detail != MAKESPAN_DETAIL_PLAN)
        ms_plan_drop_entries(plan);
    if (order_matters(problem))
        raise_bound(problem, problem->rows.length - finished, plan);
    ms_plan_rate(plan);
    return MAKESPAN_OK;
}

static void begin(makespan_problem *problem)
{
    mpz_init(size_left_of(problem));
}

static void clear(makespan_problem *problem)
{
    mpz_set_ui(size_left_of(problem), 0);
}

static void end(makespan_problem *problem)
{
    mpz_clear(size_left_of(problem));
}

static const struct option_rule option_rules[] = {
    {"bandwidth", MAKESPAN_OPT_BANDWIDTH, .least = 1, .most = MAKESPAN_MAX, .decimal = true,
     .required = true},
    {"parallel", MAKESPAN_OPT_PARALLEL, .least = 1, .most = MAKESPAN_MAX, .initial = 4},
    {"order", MAKESPAN_OPT_ORDER, .most = MAKESPAN_ORDER_GIVEN},
    {"file rate", MAKESPAN_OPT_FILE_RATE, .least = 1, .most = MAKESPAN_MAX, .decimal = true},
    {"latency", MAKESPAN_OPT_LATENCY, .most = MAKESPAN_MAX},
    {0},
};

const struct model ms_transfer_model = {
    .name = "transfer",
    .rules = option_rules,
    .row_size = sizeof(struct file),
    .state_size = sizeof(mpz_t),
    .begin = begin,
    .clear = clear,
    .end = end,
    .solve = solve,
};
