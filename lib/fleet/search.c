/* The first time at which the K largest yields add up to the tasks.
 *
 * The answer stays in a bracket, early < answer <= late, and each probe of a time inside it is
 * exact. If the bar is the K-th largest yield, then
 *
 *   the sum of the K largest = K * bar + the sum over machines of max(0, yield - bar).
 *
 * The bar never falls as time grows, so the bars at the bracket's ends bound it. A machine whose
 * yield cannot pass the lower bar adds nothing, and is dropped. One whose yield is fixed, and at
 * least the upper bar, moves into a running sum. Later probes thus look at few machines.
 *
 * The sum is nearly linear in time, so a secant picks the probes. It works in floating point,
 * which can cost time but cannot change the answer. Whenever it does not halve the bracket in a
 * few probes, a bisection does.
 */
#include <string.h>

#include "fleet.h"

enum {
    PATIENCE = 4,          /* probes that the secant gets to halve the bracket */
    FINEST_BUCKET_BITS = 6 /* a histogram splits each power of two into at most 2^6 buckets */
};

struct candidate {
    uint64_t startup, task_time, count, yield;
};

struct probe {
    double time, sum;
};

struct search {
    struct candidate *candidates;
    size_t length;
    uint64_t tasks, machines;
    uint128 early, late;
    uint64_t low_bar, high_bar;
    uint64_t fixed_machines;
    uint128 fixed_yield;
};

/* How long the yields have been as they are, and how long until one grows. */
struct stretch {
    uint64_t since, until;
};

static struct stretch find_yields(struct search *search, uint128 time)
{
    struct stretch stretch = {UINT64_MAX, UINT64_MAX};
    struct candidate *end = search->candidates + search->length;
    for (struct candidate *machine = search->candidates; machine < end; machine++) {
        uint64_t since, until;
        if (time > UINT64_MAX) {
            machine->yield = (uint64_t)((time - machine->startup) / machine->task_time);
            since = (uint64_t)time - machine->startup - machine->yield * machine->task_time;
            until = machine->task_time - since;
        } else {
            uint64_t start = MIN(machine->startup, (uint64_t)time);
            machine->yield = ((uint64_t)time - start) / machine->task_time;
            since = ((uint64_t)time - start) % machine->task_time;
            until = machine->task_time - since + (machine->startup - start);
            since = machine->yield > 0 ? since : UINT64_MAX;
        }
        stretch.since = MIN(stretch.since, since);
        stretch.until = MIN(stretch.until, until);
    }
    return stretch;
}

/* Buckets grow with their values, as yields spread over many powers of two. Values under
 * 2^(bits + 1) have a bucket each. */
static size_t bucket_of(uint64_t value, unsigned bits)
{
    unsigned shift = 63 - (unsigned)__builtin_clzll(value | UINT64_C(1) << bits) - bits;
    return ((size_t)shift << bits) + (value >> shift);
}

static uint64_t bucket_start(size_t bucket, unsigned bits)
{
    size_t shift = MAX(bucket >> bits, 1) - 1;
    return (uint64_t)(bucket - (shift << bits)) << shift;
}

/* The K-th largest yield, found by narrowing its range to one bucket of a histogram. */
static uint64_t find_bar(const struct search *search)
{
    uint64_t low = search->low_bar, high = search->high_bar;
    unsigned bits = search->length > 1000 ? FINEST_BUCKET_BITS : 2;
    const struct candidate *end = search->candidates + search->length;
    uint64_t histogram[64 << FINEST_BUCKET_BITS];
    while (low < high) {
        size_t bucket = bucket_of(high - low, bits);
        memset(histogram, 0, (bucket + 1) * sizeof *histogram);
        uint64_t above = search->fixed_machines;
        for (const struct candidate *machine = search->candidates; machine < end; machine++) {
            above += machine->count & -(uint64_t)(machine->yield > high);
            if (machine->yield - low <= high - low)
                histogram[bucket_of(machine->yield - low, bits)] += machine->count;
        }
        while (bucket > 0 && (above += histogram[bucket]) < search->machines)
            bucket--;
        high = low + MIN(high - low, bucket_start(bucket + 1, bits) - 1);
        low += bucket_start(bucket, bits);
    }
    return low;
}

static uint128 sum_best_yields(const struct search *search, uint64_t bar)
{
    uint128 sum = (uint128)search->machines * bar + search->fixed_yield -
                  (uint128)search->fixed_machines * bar;
    const struct candidate *end = search->candidates + search->length;
    for (const struct candidate *machine = search->candidates; machine < end; machine++)
        sum += (uint128)machine->count * (MAX(machine->yield, bar) - bar);
    return sum;
}

/* Keeps the machines that can still change the sum. Their yields are those at the last probe. */
static void prune(struct search *search)
{
    struct search s = *search;
    size_t kept = 0;
    for (size_t i = 0; i < s.length; i++) {
        struct candidate machine = s.candidates[i];
        uint128 reached = machine.startup + (uint128)machine.task_time * machine.yield;
        bool passes = machine.startup + (uint128)machine.task_time * (s.low_bar + 1) < s.late;
        bool fixed = passes & (machine.yield >= s.high_bar) & (reached <= s.early + 1) &
                     (reached + machine.task_time >= s.late);
        uint64_t fixed_count = machine.count & -(uint64_t)fixed;
        s.fixed_machines += fixed_count;
        s.fixed_yield += (uint128)fixed_count * machine.yield;
        s.candidates[kept] = machine;
        kept += passes & !fixed;
    }
    s.length = kept;
    *search = s;
}

/* Narrows the bracket past `time`, to the edge of the stretch in which no yield changes. */
static struct probe probe_at(struct search *search, uint128 time)
{
    struct stretch stretch = find_yields(search, time);
    uint64_t bar = find_bar(search);
    uint128 sum = sum_best_yields(search, bar);
    if (sum >= search->tasks) {
        search->late = time - MIN(stretch.since, time - search->early - 1);
        search->high_bar = bar;
    } else {
        search->early = time + MIN(stretch.until, search->late - time) - 1;
        search->low_bar = bar;
    }
    prune(search);
    return (struct probe){(double)time, (double)sum};
}

/* Where the line through two probes meets the tasks, or 0 if that is outside the bracket. It
 * aims a little past, so that the bracket closes from both sides. */
static uint128 secant(const struct search *search, struct probe older, struct probe newer)
{
    double slope = (newer.sum - older.sum) / (newer.time - older.time);
    double step = ((double)search->tasks - 0.5 - newer.sum) / slope;
    double time = newer.time + step * 1.002 + (step > 0);
    if (!(slope > 0 && time >= (double)search->early && time <= (double)search->late))
        return 0;
    return MIN(MAX((uint128)time, search->early + 1), search->late - 1);
}

/* Nothing is done before the first task ends, and all is once one machine has done it alone. */
static void open_bracket(struct search *search, const makespan_problem *problem)
{
    const struct machine *machines = problem->rows.data;
    uint64_t first_finish = UINT64_MAX;
    uint128 alone = ~(uint128)0;
    size_t length = 0;
    for (size_t row = 0; row < problem->rows.length; row++) {
        struct machine machine = machines[row];
        if (machine.count == 0)
            continue;
        first_finish = MIN(first_finish, machine.startup + machine.task_time);
        alone = MIN(alone, machine.startup + (uint128)machine.task_time * search->tasks);
        search->candidates[length++] =
            (struct candidate){machine.startup, machine.task_time, machine.count, 0};
    }
    search->length = length;
    search->early = first_finish - 1;
    search->late = alone;
}

bool ms_fleet_search(makespan_problem *problem, uint64_t tasks, uint64_t machines, uint128 *time)
{
    if (!ms_reserve(&problem->scratch, problem->rows.length * sizeof(struct candidate), 1))
        return false;
    struct search search = {
        .candidates = problem->scratch.data,
        .tasks = tasks,
        .machines = MIN(machines, tasks),
        .high_bar = machines < problem->population ? tasks : 0,
    };
    open_bracket(&search, problem);

    struct probe newer = {(double)search.early, 0};
    uint128 guess = search.late - 1, checked_width = search.late - search.early;
    for (unsigned probes = 1; search.late - search.early > 1; probes++) {
        struct probe older = newer;
        newer = probe_at(&search, guess);
        uint128 width = search.late - search.early;
        guess = secant(&search, older, newer);
        if (width <= checked_width / 2) {
            checked_width = width;
            probes = 0;
        }
        if (guess == 0 || probes >= PATIENCE)
            guess = search.early + width / 2;
    }
    *time = search.late;
    return true;
}
