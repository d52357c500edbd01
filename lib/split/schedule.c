#include "schedule.h"

#include <stdlib.h>

bool ms_schedule_init(struct schedule *schedule, const struct jobs *jobs, size_t most_machines)
{
    *schedule = (struct schedule){
        .machine_of = ms_new_array(jobs->all + 1, sizeof *schedule->machine_of),
        .machines = calloc(most_machines + 1, sizeof *schedule->machines),
        .makespan = moment_at(0),
    };
    return schedule->machine_of && schedule->machines;
}

void ms_schedule_free(struct schedule *schedule)
{
    free(schedule->machine_of);
    free(schedule->machines);
}

static void give(struct schedule *schedule, size_t job, uint64_t size, size_t machine)
{
    schedule->machine_of[job] = (uint32_t)machine;
    schedule->machines[machine].load += size;
    schedule->used += schedule->machines[machine].jobs++ == 0;
}

/* On equal machines, no job ends later for having one to itself. */
static void fill_empty(struct schedule *schedule, const struct jobs *jobs)
{
    for (size_t job = 0, empty = 0; schedule->used < schedule->length; job++) {
        struct machine_use *from = &schedule->machines[schedule->machine_of[job]];
        if (from->jobs == 1)
            continue;
        while (schedule->machines[empty].jobs > 0)
            empty++;
        from->jobs--;
        from->load -= jobs->size[job];
        give(schedule, job, jobs->size[job], empty);
    }
}

void ms_schedule_measure(struct schedule *schedule, const struct jobs *jobs,
                         const struct machines *machines, const struct bins *bins, bool fill)
{
    schedule->length = schedule->used = 0;
    for (size_t pile = 0; pile < bins->length; pile++)
        for (size_t i = 0; i < bins->piles[pile].count; i++)
            schedule->machines[schedule->length++] =
                (struct machine_use){.kind = bins->kinds[pile].index};
    for (size_t job = 0; job < jobs->count; job++)
        give(schedule, job, jobs->size[job], schedule->machine_of[job]);
    if (fill)
        fill_empty(schedule, jobs);
    schedule->makespan = moment_at(0);
    for (size_t i = 0; i < schedule->length; i++) {
        struct machine_use use = schedule->machines[i];
        if (use.jobs > 0)
            schedule->makespan =
                later_of(schedule->makespan, ms_finish(&machines->kinds[use.kind], use.load));
    }
}

/* A job of no size has been timed as instant, but may not be so again. So each machine gets its
 * share of them, and the least loaded get any that are over. */
bool ms_schedule_deal_rest(struct schedule *schedule, const struct jobs *jobs, size_t wanted)
{
    if (jobs->count == jobs->all)
        return true;
    size_t opened = schedule->length, count = 0;
    while (schedule->length < wanted)
        schedule->machines[schedule->length++] = (struct machine_use){0};
    struct keyed *turns = ms_new_array(schedule->length, sizeof *turns);
    for (size_t i = 0; turns && i < schedule->length; i++) {
        struct machine_use use = schedule->machines[i];
        if (use.jobs > 0 || i >= opened)
            turns[count++] = (struct keyed){use.load + use.jobs, i};
    }
    bool sorted = turns && ms_sort(turns, count);
    for (size_t job = jobs->count, turn = 0; sorted && job < jobs->all; job++) {
        give(schedule, job, 0, turns[turn].index);
        turn = turn + 1 < count ? turn + 1 : 0;
    }
    free(turns);
    return sorted;
}
