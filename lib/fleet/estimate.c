/* A fluid approximation of the makespan.
 *
 * If the work is long beside the start-ups, the best K machines are the K with the shortest task
 * times, and by time T they do about the sum of (T - startup) / task_time - 1/2 tasks. One pass
 * adds those terms up in buckets of task time, and solving for T gives the window.
 *
 * The window comes from floating point, and may be wrong. The thresholds come from whole numbers,
 * and hold throughout it: K machines are no slower than the end of the K-th one's bucket, and fewer
 * than K are faster than its start.
 */
#include "buckets.h"
#include "fleet.h"

struct terms {
    uint64_t machines;
    double rate, lost; /* the sums of 1 / task_time and of startup / task_time */
};

bool ms_fleet_estimate(const makespan_problem *problem, uint64_t tasks, uint64_t machines,
                       struct estimate *estimate)
{
    struct terms buckets[BUCKETS] = {{0}}, best = {0};
    uint64_t last_start = 0;
    const struct machine *machine = problem->rows.data, *end = machine + problem->rows.length;
    for (; machine < end; machine++) {
        struct terms *terms = &buckets[bucket_of(machine->task_time, BUCKET_BITS)];
        double rate = (double)(int64_t)machine->count / (double)(int64_t)machine->task_time;
        terms->machines += machine->count;
        terms->rate += rate;
        terms->lost += rate * (double)(int64_t)machine->startup;
        last_start = MAX(last_start, machine->startup);
    }

    bool uses_all = machines >= problem->population;
    machines = MIN(machines, problem->population);
    size_t last = 0;
    for (; best.machines + buckets[last].machines < machines; last++)
        best = (struct terms){best.machines + buckets[last].machines,
                              best.rate + buckets[last].rate, best.lost + buckets[last].lost};
    uint64_t fastest = bucket_start(last, BUCKET_BITS),
             slowest = bucket_start(last + 1, BUCKET_BITS) - 1;
    /* The machines taken from the last bucket are its faster ones. */
    double share = (double)(machines - best.machines) / (double)buckets[last].machines;
    share *= 1 + (1 - share) * (double)(slowest - fastest) / (double)(slowest + fastest);
    best.rate += share * buckets[last].rate;
    best.lost += share * buckets[last].lost;

    double time = ((double)tasks + best.lost + (double)machines / 2) / best.rate;
    double doubt = time / (1 << 17) + (double)machines / 64 / best.rate + 2;
    if (!(time - doubt > 16 * (double)last_start + (double)slowest &&
          time + doubt < (double)MAKESPAN_MAX))
        return false;
    estimate->early = (uint64_t)(time - doubt);
    estimate->late = (uint64_t)(time + doubt);
    estimate->low_threshold = uses_all ? 0 : (estimate->early - last_start) / slowest;
    estimate->high_threshold = uses_all ? 0 : estimate->late / fastest;
    estimate->rate = best.rate;
    return true;
}
