/* LPT (longest processing time first) and first-fit decreasing. Both take the items by falling
 * size, in O(n log n). LPT gives each to the bin with the most room, and so keeps the bins level.
 * First fit gives it to the first bin with room enough, and so leaves the last bins empty where it
 * can. */
#include <stdlib.h>

#include "heap.h"
#include "packing.h"

/* Room below 0 is an overflow. No sum of sizes passes 2^63, so it cannot wrap. */
struct open_bin {
    int64_t room;
    uint32_t bin, items;
};

static inline bool is_roomier(struct open_bin a, struct open_bin b)
{
    return (a.room > b.room) | ((a.room == b.room) & (a.bin < b.bin));
}

DEFINE_HEAP(struct open_bin, is_roomier)

enum feasibility ms_lpt(struct packing *packing)
{
    const struct items *items = packing->items;
    size_t count = packing->bins->count;
    struct open_bin *heap = ms_new_array(count + 1, sizeof *heap);
    if (!heap)
        return NO_MEMORY;
    for (uint32_t bin = 0; bin < count; bin++)
        heap[bin] = (struct open_bin){(int64_t)packing->capacity[bin], bin, 0};
    bool overflows = false;
    for (size_t item = 0; item < items->count; item++) {
        packing->bin_of[item] = heap[0].bin;
        heap[count] = (struct open_bin){heap[0].room - (int64_t)items->size[item], heap[0].bin,
                                        heap[0].items + 1};
        overflows |= heap[count].room < 0;
        if (heap[count].items == packing->max_items)
            heap[count].room = INT64_MIN;
        heap_pop(heap, count + 1);
    }
    free(heap);
    return overflows ? UNKNOWN : FEASIBLE;
}

/* Each node of the tree holds the most room of the bins below it. */
enum feasibility ms_first_fit_decreasing(struct packing *packing)
{
    const struct items *items = packing->items;
    size_t leaves = 1;
    while (leaves < packing->bins->count)
        leaves *= 2;
    uint64_t *room = ms_new_array(2 * leaves, sizeof *room);
    if (!room)
        return NO_MEMORY;
    for (size_t bin = 0; bin < packing->bins->count; bin++)
        room[leaves + bin] = packing->capacity[bin];
    for (size_t node = leaves; --node > 0;)
        room[node] = MAX(room[2 * node], room[2 * node + 1]);
    size_t item = 0;
    for (; item < items->count && items->size[item] <= room[1]; item++) {
        size_t node = 1;
        while (node < leaves)
            node = 2 * node + (room[2 * node] < items->size[item]);
        packing->bin_of[item] = (uint32_t)(node - leaves);
        for (room[node] -= items->size[item]; node > 1; node /= 2) {
            uint64_t most = MAX(room[node], room[node ^ 1]);
            if (room[node / 2] == most)
                break;
            room[node / 2] = most;
        }
    }
    free(room);
    return item == items->count ? FEASIBLE : UNKNOWN;
}
