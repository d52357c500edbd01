#include "fits.h"

bool ms_check_fits(const makespan_problem *problem, uint128 items, uint128 weight,
                   uint64_t heaviest)
{
    uint128 load = problem->option[MAKESPAN_OPT_PADDED] ? items * heaviest : weight;
    return items <= problem->option[MAKESPAN_OPT_MAX_ITEMS] &&
           load <= problem->option[MAKESPAN_OPT_CAPACITY];
}

uint64_t ms_check_room(const makespan_problem *problem, uint64_t items, uint64_t weight,
                       uint64_t heaviest, const struct item *row, uint64_t wanted)
{
    uint64_t low = 0, high = wanted;
    for (uint64_t middle = high; low < high; middle = high - (high - low) / 2) {
        if (ms_check_fits(problem, (uint128)items + middle, weight + (uint128)middle * row->weight,
                          MAX(heaviest, row->weight)))
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}
