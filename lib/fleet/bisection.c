/* Bisection on the makespan, sped up by the secant method: the first time at which the K largest
 * yields add up to the tasks.
 *
 * That time stays in a bracket, early < time <= late, and whole numbers alone move its ends. If
 * the threshold is the K-th largest yield, then
 *
 *   the sum of the K largest = K * threshold + the sum over machines of max(0, yield - threshold).
 *
 * A probe makes a histogram of the yields. That pins the threshold to one bucket, and the sum to a
 * range that usually settles the probe; if not, it looks inside that bucket. The threshold never
 * falls as time grows, so earlier probes bound it. A machine whose yield cannot pass the lower
 * threshold is dropped, and one whose yield is fixed, and at least the upper threshold, moves into
 * a running sum.
 *
 * The sum is nearly linear in time, so a secant picks the probes. It works in floating point,
 * which can cost time but cannot change the result. Whenever it does not halve the bracket in a
 * few probes, a bisection does.
 */
#include <string.h>

#include "buckets.h"
#include "fleet.h"

enum {
    PATIENCE = 4,       /* probes that the secant gets to halve the bracket */
    SMALL_FLEET = 1000, /* rows; so few are not worth an estimate, or fine buckets */
    SAMPLE = 64         /* machines that show whether pruning would pay */
};

struct bucket {
    uint128 yield;
    uint64_t machines;
};

struct probe {
    double time, sum;
};

struct search {
    const struct machine *candidates;
    size_t length;
    struct machine *survivors;
    uint64_t tasks, machines;
    uint128 early, late;
    uint64_t low_threshold, high_threshold;
    struct bucket fixed;
};

/* The yields at one time. They have stayed the same for `since` ticks, and will for `until` - 1. */
struct histogram {
    uint64_t low, high; /* the threshold is in this range */
    unsigned bits;
    uint64_t since, until;
    struct bucket buckets[BUCKETS];
};

/* Yields under the range count in its first bucket, and those over it in one after its last. */
static inline void count_yields(struct histogram *histogram, const struct search *search,
                                uint128 time)
{
    const uint64_t low = histogram->low, high = histogram->high;
    const unsigned bits = histogram->bits;
    const size_t top = bucket_of(high - low, bits) + 1;
    uint64_t since = UINT64_MAX, until = UINT64_MAX;
    memset(histogram->buckets, 0, (top + 1) * sizeof(struct bucket));
    const struct machine *end = search->candidates + search->length;
    for (const struct machine *machine = search->candidates; machine < end; machine++) {
        uint64_t rest, yield = yield_of(machine, time, &rest), count = machine->count;
        since = MIN(since, rest);
        until = MIN(until, machine->task_time - rest);
        uint64_t capped = MIN(yield, high);
        size_t index = bucket_of(MAX(capped, low) - low, bits) + (yield > high);
        histogram->buckets[index].machines += count;
        histogram->buckets[index].yield += (uint128)count * yield;
    }
    histogram->since = since;
    histogram->until = until;
}

/* Narrows the range to the bucket in which the machines reach K, or their yields reach `wanted`.
 * Returns the machines above it, with their yields. */
static struct bucket narrow(struct histogram *histogram, const struct search *search,
                            uint128 wanted)
{
    uint64_t low = histogram->low, span = histogram->high - low;
    size_t index = bucket_of(span, histogram->bits) + 1;
    struct bucket above = search->fixed;
    do {
        above.machines += histogram->buckets[index].machines;
        above.yield += histogram->buckets[index--].yield;
    } while (index > 0 && above.machines + histogram->buckets[index].machines < search->machines &&
             above.yield + histogram->buckets[index].yield < wanted);
    histogram->low = low + bucket_start(index, histogram->bits);
    histogram->high = low + MIN(span, bucket_start(index + 1, histogram->bits) - 1);
    if (above.machines >= search->machines)
        histogram->low = histogram->high;
    return above;
}

struct selection ms_fleet_select(const makespan_problem *problem, uint128 time, uint128 wanted,
                                 uint64_t most)
{
    struct search search = {
        .candidates = problem->rows.data, .length = problem->rows.length, .machines = most};
    struct histogram histogram;
    histogram.low = 0;
    histogram.high = MAKESPAN_MAX;
    histogram.bits = BUCKET_BITS;
    struct bucket above = {0};
    while (wanted > 0 && histogram.low < histogram.high) {
        count_yields(&histogram, &search, time);
        above = narrow(&histogram, &search, wanted);
    }
    uint64_t threshold = histogram.high;
    uint128 needed = wanted > 0 && threshold > 0 ? (wanted - above.yield - 1) / threshold + 1 : 0;
    uint64_t at_threshold = (uint64_t)MIN(needed, most - above.machines);
    return (struct selection){threshold, at_threshold, above.machines + at_threshold,
                              above.yield + (uint128)at_threshold * threshold};
}

/* Fixed machines that tie with the threshold can outnumber K; the difference then wraps, and so
 * cancels.
 */
static uint128 sum_at_threshold(const struct search *search, struct bucket above,
                                uint64_t threshold)
{
    return above.yield + ((uint128)search->machines - above.machines) * threshold;
}

/* Moves the bracket past `time`, to the end of the interval in which no yield changes. */
static struct probe probe_at(struct search *search, uint128 time)
{
    struct histogram histogram;
    histogram.low = search->low_threshold;
    histogram.high = search->high_threshold;
    histogram.bits = search->length > SMALL_FLEET ? BUCKET_BITS : 1;
    uint128 least, most;
    do {
        count_yields(&histogram, search, time);
        struct bucket above = narrow(&histogram, search, ALL_TASKS);
        least = sum_at_threshold(search, above, histogram.low);
        most = sum_at_threshold(search, above, histogram.high);
    } while (least < search->tasks && most >= search->tasks);

    if (least >= search->tasks) {
        search->late = time - MIN(histogram.since, time - search->early - 1);
        search->high_threshold = histogram.high;
    } else {
        search->early = time + MIN(histogram.until, search->late - time) - 1;
        search->low_threshold = histogram.low;
    }
    return (struct probe){(double)time, ((double)least + (double)most) / 2};
}

/* Whether the machine can still change the sum inside the bracket. If not, *yield is its part in
 * the running sum, or 0 if it has none. */
static inline bool matters(const struct search *search, const struct machine *machine,
                           uint64_t *yield)
{
    uint64_t rest, first = yield_of(machine, search->early + 1, &rest);
    bool passes =
        machine->startup + (uint128)machine->task_time * (search->low_threshold + 1) < search->late;
    bool fixed = (first >= search->high_threshold) &
                 (search->late - search->early - 1 <= machine->task_time - rest);
    *yield = first & -(uint64_t)(passes & fixed);
    return passes & !fixed;
}

static void prune(struct search *search)
{
    struct search s = *search;
    uint64_t yield;
    size_t kept = 0;
    for (size_t i = 0; s.length > SAMPLE && i < SAMPLE; i++)
        kept += matters(&s, &s.candidates[i * (s.length / SAMPLE)], &yield);
    if (kept > SAMPLE / 2)
        return;
    kept = 0;
    for (size_t i = 0; i < s.length; i++) {
        struct machine machine = s.candidates[i];
        s.survivors[kept] = machine;
        kept += matters(&s, &machine, &yield);
        s.fixed.machines += machine.count & -(uint64_t)(yield > 0);
        s.fixed.yield += (uint128)machine.count * yield;
    }
    search->candidates = s.survivors;
    search->length = kept;
    search->fixed = s.fixed;
}

/* Where the line through two probes meets the tasks, or 0 if that is far outside the bracket. It
 * aims a little past, so that the bracket closes from both sides. */
static uint128 secant(const struct search *search, struct probe older, struct probe newer)
{
    double slope = (newer.sum - older.sum) / (newer.time - older.time);
    double change = ((double)search->tasks - 0.5 - newer.sum) / slope;
    double time = newer.time + change;
    time += MAX(change, -time) / 512 + (change > 0);
    if (!(slope > 0 && time > (double)search->early / 2 && time < (double)search->late * 1.5))
        return 0;
    return MIN(MAX((uint128)time, search->early + 1), search->late - 1);
}

/* Closes the bracket, from a first guess and a point on the sum's line. */
static void close_bracket(struct search *search, uint128 guess, struct probe newer)
{
    uint128 checked_width = search->late - search->early;
    for (unsigned probes = 1; search->late - search->early > 1; probes++) {
        struct probe older = newer;
        prune(search);
        newer = probe_at(search, guess);
        uint128 width = search->late - search->early;
        guess = secant(search, older, newer);
        if (width <= checked_width / 2) {
            checked_width = width;
            probes = 0;
        }
        if (guess == 0 || probes >= PATIENCE)
            guess = search->early + width / 2;
    }
}

/* A narrow bracket lets the first pass drop most machines. It is only a guess, so the result
 * counts only if probes have moved both of its ends. */
static bool try_estimate(struct search search, const makespan_problem *problem, uint128 *time)
{
    struct estimate estimate;
    if (search.length <= SMALL_FLEET ||
        !ms_fleet_estimate(problem, search.tasks, search.machines, &estimate))
        return false;
    search.early = estimate.early;
    search.late = estimate.late;
    search.low_threshold = estimate.low_threshold;
    search.high_threshold = estimate.high_threshold;
    uint64_t half = (estimate.late - estimate.early) / 2;
    close_bracket(&search, estimate.early + half,
                  (struct probe){(double)estimate.early,
                                 (double)search.tasks - (double)half * estimate.rate});
    *time = search.late;
    return search.early > estimate.early && search.late < estimate.late;
}

/* Nothing is done before the first task ends, and all is once one machine has done it alone. */
static void open_bracket(struct search *search)
{
    uint64_t first_finish = UINT64_MAX;
    uint128 alone = ~(uint128)0;
    const struct machine *end = search->candidates + search->length;
    for (const struct machine *machine = search->candidates; machine < end; machine++) {
        if (machine->count == 0)
            continue;
        first_finish = MIN(first_finish, machine->startup + machine->task_time);
        alone = MIN(alone, machine->startup + (uint128)machine->task_time * search->tasks);
    }
    search->early = first_finish - 1;
    search->late = alone;
}

bool ms_fleet_earliest(makespan_problem *problem, uint64_t tasks, uint64_t machines, uint128 *time)
{
    if (!ms_reserve(&fleet_state(problem)->scratch, problem->rows.length, sizeof(struct machine)))
        return false;
    struct search search = {
        .candidates = problem->rows.data,
        .length = problem->rows.length,
        .survivors = fleet_state(problem)->scratch.data,
        .tasks = tasks,
        .machines = MIN(machines, tasks),
        .high_threshold = machines < problem->population ? tasks : 0,
    };
    if (try_estimate(search, problem, time))
        return true;
    open_bracket(&search);
    close_bracket(&search, search.late - 1, (struct probe){(double)search.early, 0});
    *time = search.late;
    return true;
}
