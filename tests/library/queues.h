/* Random queues of files, and a plain simulation of them in exact fractions. */
#ifndef QUEUES_H
#define QUEUES_H

#include "support.h"

enum { MOST_FILES = 400 };

struct instance {
    size_t files;
    uint64_t size[MOST_FILES], done[MOST_FILES];
    uint32_t billionths[MOST_FILES];
    uint64_t bandwidth, file_rate, parallel, latency_ms;
};

struct times {
    mpq_t start[MOST_FILES], finish[MOST_FILES], left[MOST_FILES], wait[MOST_FILES], total;
};

static struct times times;

static inline void size_of(mpq_t size, const struct instance *queue, size_t row, bool only_left)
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

static inline int compare_files(const struct instance *queue, size_t a, size_t b)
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
static inline size_t plain_order(const struct instance *queue, makespan_order order, size_t *rows)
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
static inline void pass_time(const struct instance *queue, const size_t *held, size_t holding)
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

/* At most `from_end` of the held files come from the end of `rows`, and the rest from its front. */
static inline void simulate(const struct instance *queue, const size_t *rows, size_t count,
                            size_t from_end)
{
    size_t held[MOST_FILES], holding = 0, front = 0, back = count;
    bool is_from_end[MOST_FILES];
    mpq_set_ui(times.total, 0, 1);
    for (size_t row = 0; row < queue->files; row++) {
        mpq_set_ui(times.start[row], 0, 1);
        mpq_set_ui(times.finish[row], 0, 1);
        size_of(times.left[row], queue, row, true);
        mpq_set_ui(times.wait[row], queue->latency_ms, 1000);
        mpq_canonicalize(times.wait[row]);
    }
    while (front < back || holding > 0) {
        while (holding < queue->parallel && front < back) {
            size_t row = from_end > 0 ? rows[--back] : rows[front++];
            is_from_end[row] = from_end > 0;
            from_end -= is_from_end[row];
            mpq_set(times.start[row], times.total);
            held[holding++] = row;
        }
        pass_time(queue, held, holding);
        for (size_t i = holding; i-- > 0;) {
            if (mpq_sgn(times.wait[held[i]]) == 0 && mpq_sgn(times.left[held[i]]) == 0) {
                mpq_set(times.finish[held[i]], times.total);
                from_end += is_from_end[held[i]];
                held[i] = held[--holding];
            }
        }
    }
}

static inline makespan_problem *pose(const struct instance *queue, makespan_order order,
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

static inline struct instance random_queue(size_t most_files)
{
    uint64_t largest = one_in(2) ? 4 : one_in(4) ? UINT64_MAX - 1 : 1000;
    struct instance queue = {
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

/* A queue in which order matters: it has more files than slots, and a latency or a file rate. */
static inline struct instance contested_queue(size_t least_files, size_t most_files)
{
    struct instance queue;
    do
        queue = random_queue(most_files);
    while (queue.files < least_files || queue.parallel < 2 || queue.parallel >= queue.files ||
           queue.latency_ms + queue.file_rate == 0);
    return queue;
}

/* Finds the least time over every order of the first `open` rows. */
static inline void try_every_order(const struct instance *queue, size_t *rows, size_t open,
                                   size_t count, mpq_t least)
{
    if (open <= queue->parallel) {
        simulate(queue, rows, count, 0);
        if (mpq_cmp(times.total, least) < 0)
            mpq_set(least, times.total);
    }
    for (size_t i = 0; open > queue->parallel && i < open; i++) {
        size_t row = rows[i];
        rows[i] = rows[open - 1];
        rows[open - 1] = row;
        try_every_order(queue, rows, open - 1, count, least);
        rows[open - 1] = rows[i];
        rows[i] = row;
    }
}

static inline void brute_force(const struct instance *queue, mpq_t least)
{
    size_t rows[MOST_FILES], count = plain_order(queue, MAKESPAN_ORDER_GIVEN, rows);
    simulate(queue, rows, count, 0);
    mpq_set(least, times.total);
    try_every_order(queue, rows, count, count, least);
}

static inline void prepare_times(void)
{
    for (size_t row = 0; row < MOST_FILES; row++)
        mpq_inits(times.start[row], times.finish[row], times.left[row], times.wait[row], NULL);
    mpq_init(times.total);
}

#endif
