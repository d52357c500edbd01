/* Two constructions, which both take the jobs by falling size in O(n log n). Longest first gives
 * each job to the bin with the most room, and so keeps the bins level. First fit gives it to the
 * first bin with room enough, and so fills them tightly. */
#include <stdlib.h>

#include "packing.h"

/* Room below 0 is an overflow. No sum of sizes passes 2^63, so it cannot wrap. */
struct space {
    int64_t room;
    uint32_t bin;
};

static inline bool is_roomier(struct space a, struct space b)
{
    return (a.room > b.room) | ((a.room == b.room) & (a.bin < b.bin));
}

/* The heap ends with a space that is never chosen, so every parent has two children. */
static void sink_top(struct space *heap, size_t count)
{
    struct space top = heap[0];
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += is_roomier(heap[child + 1], heap[child]);
        if (!is_roomier(heap[child], top))
            break;
        heap[at] = heap[child];
    }
    heap[at] = top;
}

enum answer ms_longest_first(struct packing *packing)
{
    const struct jobs *jobs = packing->jobs;
    size_t count = packing->bins->count;
    struct space *heap = ms_new_array(count + 1, sizeof *heap);
    if (!heap)
        return NO_MEMORY;
    for (uint32_t bin = 0; bin < count; bin++)
        heap[bin] = (struct space){(int64_t)packing->capacity[bin], bin};
    heap[count].room = INT64_MIN;
    bool overflows = false;
    for (size_t job = 0; job < jobs->count; job++) {
        packing->bin_of[job] = heap[0].bin;
        heap[0].room -= (int64_t)jobs->size[job];
        overflows |= heap[0].room < 0;
        sink_top(heap, count);
    }
    free(heap);
    return overflows ? UNKNOWN : FITS;
}

/* Each node of the tree holds the most room of the bins below it. */
enum answer ms_first_fit(struct packing *packing)
{
    const struct jobs *jobs = packing->jobs;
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
    size_t job = 0;
    for (; job < jobs->count && jobs->size[job] <= room[1]; job++) {
        size_t node = 1;
        while (node < leaves)
            node = 2 * node + (room[2 * node] < jobs->size[job]);
        packing->bin_of[job] = (uint32_t)(node - leaves);
        for (room[node] -= jobs->size[job]; node > 1; node /= 2) {
            uint64_t most = MAX(room[node], room[node ^ 1]);
            if (room[node / 2] == most)
                break;
            room[node / 2] = most;
        }
    }
    free(room);
    return job == jobs->count ? FITS : UNKNOWN;
}
