#include "jobs.h"

#include <stdlib.h>
#include <string.h>

#include "rows.h"

/* Points each task at the first task of its group. */
static bool find_leaders(const makespan_problem *problem, uint32_t *leader)
{
    const struct vector *groups = &split_state(problem)->groups;
    for (size_t row = 0; row < problem->rows.length; row++)
        leader[row] = (uint32_t)row;
    struct keyed *members = ms_new_array(groups->length + 1, sizeof *members);
    if (members && groups->length > 0)
        memcpy(members, groups->data, groups->length * sizeof *members);
    bool sorted = members && ms_sort(members, groups->length);
    for (size_t i = 1; sorted && i < groups->length; i++)
        if (members[i].key == members[i - 1].key)
            leader[members[i].index] = leader[members[i - 1].index];
    free(members);
    return sorted;
}

/* A stretch that holds two tasks of a group holds all that lie between them. */
static void join_between(uint32_t *leader, size_t rows)
{
    for (size_t end = rows; end > 0;) {
        uint32_t first = leader[end - 1];
        for (size_t row = end - 1; row > first; row--)
            first = MIN(first, leader[row]);
        while (end > first)
            leader[--end] = first;
    }
}

/* Numbers the jobs by their first rows, and gives them their sizes in ticks. */
static void gather(struct jobs *jobs, const uint64_t *duration, size_t rows)
{
    for (size_t row = 0; row < rows; row++) {
        uint32_t leader = jobs->of_row[row];
        jobs->of_row[row] = leader == row ? (uint32_t)jobs->all++ : jobs->of_row[leader];
        jobs->size[jobs->of_row[row]] += duration[row];
    }
    jobs->count = jobs->all;
}

static void divide_sizes(struct jobs *jobs)
{
    for (size_t job = 0; job < jobs->all && jobs->divisor != 1; job++)
        jobs->divisor = ms_common_divisor(jobs->size[job], jobs->divisor);
    jobs->divisor = MAX(jobs->divisor, 1);
    for (size_t job = 0; job < jobs->all && jobs->divisor > 1; job++)
        jobs->size[job] /= jobs->divisor;
}

static bool renumber_by_size(struct jobs *jobs, size_t rows)
{
    struct keyed *order = ms_new_array(jobs->all + 1, sizeof *order);
    uint32_t *number = ms_new_array(jobs->all + 1, sizeof *number);
    for (size_t job = 0; order && job < jobs->all; job++)
        order[job] = (struct keyed){~jobs->size[job], job};
    bool sorted = order && number && ms_sort(order, jobs->all);
    for (size_t job = 0; sorted && job < jobs->all; job++) {
        jobs->size[job] = ~order[job].key;
        number[order[job].index] = (uint32_t)job;
    }
    for (size_t row = 0; sorted && row < rows; row++)
        jobs->of_row[row] = number[jobs->of_row[row]];
    free(order);
    free(number);
    return sorted;
}

static bool pile_up(struct jobs *jobs)
{
    /* One job is always packed, so that there is a machine for the rest. */
    while (jobs->count > 1 && jobs->size[jobs->count - 1] == 0)
        jobs->count--;
    jobs->piles = ms_new_array(jobs->count + 1, sizeof *jobs->piles);
    for (size_t job = 0; jobs->piles && job < jobs->count; job++) {
        if (job == 0 || jobs->size[job] != jobs->size[job - 1])
            jobs->piles[jobs->pile_count++].size = jobs->size[job];
        jobs->piles[jobs->pile_count - 1].count++;
    }
    return jobs->piles != NULL;
}

bool ms_jobs_init(struct jobs *jobs, const makespan_problem *problem)
{
    size_t rows = problem->rows.length;
    *jobs = (struct jobs){
        .in_order = problem->option[MAKESPAN_OPT_KEEP_ORDER],
        .size = ms_new_array(rows + 1, sizeof *jobs->size),
        .before = ms_new_array(rows + 1, sizeof *jobs->before),
        .of_row = ms_new_array(rows + 1, sizeof *jobs->of_row),
    };
    if (!jobs->size || !jobs->before || !jobs->of_row || !find_leaders(problem, jobs->of_row))
        return false;
    if (jobs->in_order)
        join_between(jobs->of_row, rows);
    gather(jobs, problem->rows.data, rows);
    divide_sizes(jobs);
    if (!jobs->in_order && !(renumber_by_size(jobs, rows) && pile_up(jobs)))
        return false;
    for (size_t job = 0; job < jobs->all; job++) {
        jobs->before[job + 1] = jobs->total += jobs->size[job];
        if (jobs->size[job] > jobs->size[jobs->longest])
            jobs->longest = job;
    }
    return true;
}

void ms_jobs_free(struct jobs *jobs)
{
    free(jobs->size);
    free(jobs->before);
    free(jobs->piles);
    free(jobs->of_row);
}

/* Both searches gallop, so a short run is found in a few steps. */

size_t ms_run_end(const struct jobs *jobs, size_t first, uint64_t capacity)
{
    size_t end = first;
    bool growing = true;
    for (size_t step = 1; step > 0; step = growing ? step * 2 : step / 2) {
        if (step <= jobs->count - end && jobs->before[end + step] - jobs->before[first] <= capacity)
            end += step;
        else
            growing = false;
    }
    return end;
}

size_t ms_run_start(const struct jobs *jobs, size_t end, uint64_t capacity)
{
    size_t first = end;
    bool growing = true;
    for (size_t step = 1; step > 0; step = growing ? step * 2 : step / 2) {
        if (step <= first && jobs->before[end] - jobs->before[first - step] <= capacity)
            first -= step;
        else
            growing = false;
    }
    return first;
}
