/* A table gives the most that the wares from each on are worth in each room, with sizes and rooms
 * rounded down to fit its width. What fits in truth fits after rounding, so that is an upper bound,
 * and it cuts off nearly all of a search with the true sizes. */
#include "knapsack.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_WIDTH = 2048, WORK_PER_WARE = 3 };

bool ms_knapsack_init(struct knapsack *knapsack, struct packing *packing)
{
    size_t jobs = packing->jobs->count;
    unsigned shift = 0;
    while (packing->capacity[0] >> shift >= MOST_WIDTH)
        shift++;
    size_t width = (packing->capacity[0] >> shift) + 1;
    *knapsack = (struct knapsack){
        .packing = packing,
        .wares = calloc(jobs, sizeof *knapsack->wares),
        .table = calloc((jobs + 1) * width, sizeof *knapsack->table),
        .width = width,
        .shift = shift,
        .taken = calloc(jobs, sizeof *knapsack->taken),
    };
    return knapsack->wares && knapsack->table && knapsack->taken;
}

void ms_knapsack_free(struct knapsack *knapsack)
{
    free(knapsack->wares);
    free(knapsack->table);
    free(knapsack->taken);
}

static void add_ware(int32_t *restrict row, const int32_t *restrict later, size_t width,
                     size_t size, int32_t worth)
{
    memcpy(row, later, size * sizeof *row);
    for (size_t room = size; room < width; room++)
        row[room] = MAX(later[room], later[room - size] + worth);
}

void ms_knapsack_prepare(struct knapsack *knapsack)
{
    size_t width = knapsack->width;
    int32_t *row = knapsack->table + knapsack->count * width;
    memset(row, 0, width * sizeof *row);
    for (size_t i = knapsack->count; i-- > 0; row -= width)
        add_ware(row - width, row, width, knapsack->wares[i].size >> knapsack->shift,
                 knapsack->wares[i].worth);
    ms_spend(knapsack->packing->effort, knapsack->count * width / 4);
}

/* Puts a ware in as the bin's next, and then tries each later one after it. */
static void take(struct knapsack *knapsack, size_t first, uint64_t room, int32_t worth,
                 uint16_t length, struct haul *haul)
{
    const struct ware *wares = knapsack->wares;
    room -= wares[first].size;
    worth += wares[first].worth;
    knapsack->taken[length++] = wares[first].pile;
    if (worth > haul->worth) {
        *haul = (struct haul){worth, haul->piles, length};
        memcpy(haul->piles, knapsack->taken, length * sizeof *haul->piles);
    }
    const int32_t *table = knapsack->table;
    size_t width = knapsack->width, next = first + 1;
    int32_t most = table[next * width + (room >> knapsack->shift)];
    /* The first pass follows the table's own choice, which leaves little for the second. */
    for (int pass = 0; pass < 2 && keep_working(knapsack->packing, WORK_PER_WARE); pass++) {
        size_t i = next;
        for (; i < knapsack->count; i++) {
            int32_t here = table[i * width + (room >> knapsack->shift)];
            if (worth + here <= haul->worth || (pass == 0 && here < most))
                break;
            if (wares[i].size > room || (i > next && wares[i].pile == wares[i - 1].pile))
                continue;
            int32_t with = wares[i].worth +
                           table[(i + 1) * width + ((room - wares[i].size) >> knapsack->shift)];
            if (worth + with > haul->worth && (with >= most) == (pass == 0))
                take(knapsack, i, room, worth, length, haul);
        }
        ms_spend(knapsack->packing->effort, (i - next) * WORK_PER_WARE);
    }
}

void ms_knapsack_fill(struct knapsack *knapsack, size_t first, uint64_t capacity, struct haul *haul)
{
    if (knapsack->wares[first].size <= capacity)
        take(knapsack, first, capacity, 0, 0, haul);
}
