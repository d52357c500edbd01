/* The transfer solver against a plain simulation in exact fractions. */
#include "support.h"

enum { MOST_FILES = 400 };

struct queue {
    size_t files;
    uint64_t size[MOST_FILES], done[MOST_FILES];
    uint32_t billionths[MOST_FILES];
    uint64_t bandwidth, file_rate, parallel, latency_ms;
};

struct times {
    mpq_t start[MOST_FILES], finish[MOST_FILES], left[MOST_FILES], wait[MOST_FILES], total;
};

static struct times times;

static void size_of(mpq_t size, const struct queue *queue, size_t row, bool only_left)
{
    mpq_set_ui(size, queue->size[row], 1);
    mpz_set_ui(mpq_denref(size), 1000000000);
    mpz_mul_ui(mpq_numref(size), mpq_numref(size), 1000000000);
    mpz_add_ui(mpq_numref(size), mpq_numref(size), queue->billionths[row]);
    if (only_left) {
        mpz_mul_ui(mpq_numref(size), mpq_numref(size), 100 * MAKESPAN_PERCENT - queue->done[row]);
        mpz_mul_ui(mpq_denref(size), mpq_denref(size), 100 * MAKESPAN_PERCENT);
    }
    mpq_canonicalize(size);
}

static int compare_files(const struct queue *queue, size_t a, size_t b)
{
    int comparison = 0;
    for (int only_left = 0; only_left < 2 && comparison == 0; only_left++) {
        size_of(times.left[a], queue, a, only_left);
        size_of(times.left[b], queue, b, only_left);
        comparison = mpq_cmp(times.left[a], times.left[b]);
    }
    return comparison;
}

/* Lists the unfinished files in the order that they start, and returns their number. */
static size_t plain_order(const struct queue *queue, makespan_order order, size_t *rows)
{
    int sign = order == MAKESPAN_ORDER_SMALLEST ? 1 : order == MAKESPAN_ORDER_LARGEST ? -1 : 0;
    size_t count = 0;
    for (size_t row = 0; row < queue->files; row++) {
        if (queue->done[row] == 100 * MAKESPAN_PERCENT)
            continue;
        size_t place = count++;
        for (; place > 0 && sign * compare_files(queue, rows[place - 1], row) > 0; place--)
            rows[place] = rows[place - 1];
        rows[place] = row;
    }
    return count;
}

/* Lets time pass until some held file stops waiting or ends. */
static void step(const struct queue *queue, const size_t *held, size_t holding)
{
    mpq_t rate, shortest, time;
    mpq_inits(rate, shortest, time, NULL);
    uint64_t moving = 0;
    for (size_t i = 0; i < holding; i++)
        moving += mpq_sgn(times.wait[held[i]]) == 0;
    mpq_set_ui(rate, queue->bandwidth, moving > 0 ? moving : 1);
    mpq_canonicalize(rate);
    if (queue->file_rate > 0 && mpq_cmp_ui(rate, queue->file_rate, 1) > 0)
        mpq_set_ui(rate, queue->file_rate, 1);
    for (size_t i = 0; i < holding; i++) {
        mpq_set(time, times.wait[held[i]]);
        if (mpq_sgn(time) == 0)
            mpq_div(time, times.left[held[i]], rate);
        if (i == 0 || mpq_cmp(time, shortest) < 0)
            mpq_set(shortest, time);
    }
    mpq_add(times.total, times.total, shortest);
    mpq_mul(time, shortest, rate);
    for (size_t i = 0; i < holding; i++) {
        if (mpq_sgn(times.wait[held[i]]) > 0)
            mpq_sub(times.wait[held[i]], times.wait[held[i]], shortest);
        else
            mpq_sub(times.left[held[i]], times.left[held[i]], time);
    }
    mpq_clears(rate, shortest, time, NULL);
}

static void simulate(const struct queue *queue, const size_t *rows, size_t count)
{
    size_t held[MOST_FILES], holding = 0, started = 0;
    mpq_set_ui(times.total, 0, 1);
    for (size_t row = 0; row < queue->files; row++) {
        mpq_set_ui(times.start[row], 0, 1);
        mpq_set_ui(times.finish[row], 0, 1);
        size_of(times.left[row], queue, row, true);
        mpq_set_ui(times.wait[row], queue->latency_ms, 1000);
        mpq_canonicalize(times.wait[row]);
    }
    while (started < count || holding > 0) {
        while (holding < queue->parallel && started < count) {
            mpq_set(times.start[rows[started]], times.total);
            held[holding++] = rows[started++];
        }
        step(queue, held, holding);
        for (size_t i = holding; i-- > 0;) {
            if (mpq_sgn(times.wait[held[i]]) == 0 && mpq_sgn(times.left[held[i]]) == 0) {
                mpq_set(times.finish[held[i]], times.total);
                held[i] = held[--holding];
            }
        }
    }
}

static makespan_problem *pose(const struct queue *queue, makespan_order order,
                              makespan_detail detail)
{
    makespan_problem *problem = makespan_problem_new(MAKESPAN_TRANSFER, detail);
    OK(makespan_set(problem, MAKESPAN_OPT_TIME_SCALE, 1000));
    OK(makespan_set(problem, MAKESPAN_OPT_BANDWIDTH, queue->bandwidth));
    OK(makespan_set(problem, MAKESPAN_OPT_PARALLEL, queue->parallel));
    OK(makespan_set(problem, MAKESPAN_OPT_LATENCY, queue->latency_ms));
    OK(makespan_set(problem, MAKESPAN_OPT_ORDER, order));
    if (queue->file_rate > 0)
        OK(makespan_set(problem, MAKESPAN_OPT_FILE_RATE, queue->file_rate));
    OK(makespan_add_files_decimal(problem, queue->files, queue->size, queue->billionths,
                                  queue->done));
    return problem;
}

static makespan_plan *compare_with_simulation(const struct queue *queue, makespan_order order)
{
    size_t rows[MOST_FILES], count = plain_order(queue, order, rows);
    simulate(queue, rows, count);
    makespan_problem *problem = pose(queue, order, MAKESPAN_DETAIL_PLAN);
    makespan_plan *plan = solve(problem);
    assert_field(plan, MAKESPAN_PLAN_MAKESPAN, 0, times.total);
    assert_int_equal(makespan_plan_entries(plan), queue->files);
    assert_true(queue->latency_ms > 0 || makespan_get_count(plan, MAKESPAN_PLAN_EXACT, 0));
    for (size_t entry = 0, finished = queue->files - count; entry < queue->files; entry++) {
        size_t row = makespan_get_count(plan, MAKESPAN_ENTRY_ROW, entry) - 1;
        if (entry >= finished)
            assert_int_equal(row, rows[entry - finished]);
        assert_field(plan, MAKESPAN_ENTRY_START, entry, times.start[row]);
        assert_field(plan, MAKESPAN_ENTRY_FINISH, entry, times.finish[row]);
    }
    assert_checker_accepts(problem, plan);
    makespan_problem_free(problem);

    problem = pose(queue, order, MAKESPAN_DETAIL_MAKESPAN);
    makespan_plan *brief = solve(problem);
    assert_field(brief, MAKESPAN_PLAN_MAKESPAN, 0, times.total);
    makespan_plan_free(brief);
    makespan_problem_free(problem);
    return plan;
}

static struct queue random_queue(size_t most_files)
{
    uint64_t largest = one_in(2) ? 4 : one_in(4) ? UINT64_MAX - 1 : 1000;
    struct queue queue = {
        .files = between(0, most_files),
        .bandwidth = between(1, 60),
        .file_rate = one_in(2) ? between(1, 30) : 0,
        .parallel = between(1, 5),
        .latency_ms = one_in(2) ? between(1, 9000) : 0,
    };
    bool resumed = one_in(2), fractions = one_in(4);
    for (size_t row = 0; row < queue.files; row++) {
        queue.size[row] = between(0, largest);
        queue.billionths[row] = fractions ? (uint32_t)between(0, 2) * 333333333 : 0;
        queue.done[row] = resumed ? between(0, 4) * 25 * MAKESPAN_PERCENT : 0;
        if (fractions && one_in(3))
            queue.done[row] = between(0, 100 * MAKESPAN_PERCENT);
    }
    return queue;
}

TEST(timelines_match_a_plain_simulation)
{
    for (int round = 0; round < 4000; round++) {
        struct queue queue = random_queue(12);
        makespan_plan_free(compare_with_simulation(&queue, (makespan_order)between(0, 2)));
    }
}

static void assert_no_order_beats(const struct queue *queue, size_t *rows, size_t fixed,
                                  size_t count, const mpq_t bound)
{
    if (fixed == count) {
        simulate(queue, rows, count);
        assert_true(mpq_cmp(times.total, bound) >= 0);
    }
    for (size_t i = fixed; i < count; i++) {
        size_t row = rows[i];
        rows[i] = rows[fixed];
        rows[fixed] = row;
        assert_no_order_beats(queue, rows, fixed + 1, count, bound);
        rows[fixed] = rows[i];
        rows[i] = row;
    }
}

TEST(no_order_beats_the_lower_bound)
{
    mpq_t bound;
    mpq_init(bound);
    for (int round = 0; round < 1000; round++) {
        struct queue queue = random_queue(5);
        makespan_plan *plan = compare_with_simulation(&queue, MAKESPAN_ORDER_GIVEN);
        size_t rows[MOST_FILES];
        read_field(bound, plan, MAKESPAN_PLAN_LOWER_BOUND, 0);
        assert_no_order_beats(&queue, rows, 0, plain_order(&queue, MAKESPAN_ORDER_GIVEN, rows),
                              bound);
        makespan_plan_free(plan);
    }
    mpq_clear(bound);
}

/* With latency near a file's moving time, each file magnifies the rounding of those before it. */
TEST(queues_that_magnify_rounding_stay_accurate)
{
    for (uint64_t parallel = 3; parallel <= 8; parallel++) {
        struct queue queue = {
            .files = MOST_FILES, .bandwidth = 1000003, .parallel = parallel, .latency_ms = 1700};
        for (size_t row = 0; row < queue.files; row++)
            queue.size[row] = between(400000, 600000);
        makespan_plan *plan = compare_with_simulation(&queue, MAKESPAN_ORDER_GIVEN);
        assert_int_equal(makespan_get_count(plan, MAKESPAN_PLAN_SENSITIVE, 0), 0);
        makespan_plan_free(plan);
    }
}

int main(void)
{
    for (size_t row = 0; row < MOST_FILES; row++)
        mpq_inits(times.start[row], times.finish[row], times.left[row], times.wait[row], NULL);
    mpq_init(times.total);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timelines_match_a_plain_simulation),
        cmocka_unit_test(no_order_beats_the_lower_bound),
        cmocka_unit_test(queues_that_magnify_rounding_stay_accurate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
