#include "items.h"

#include <stdlib.h>

bool ms_items_index(struct items *items)
{
    items->before = ms_new_array(items->count + 1, sizeof *items->before);
    items->types = ms_new_array(items->count + 1, sizeof *items->types);
    if (!items->before || !items->types)
        return false;
    for (size_t item = 0; item < items->count; item++) {
        uint64_t size = items->size[item];
        items->before[item + 1] = items->total += size;
        items->largest = MAX(items->largest, size);
        if (items->in_order)
            continue;
        if (item == 0 || size != items->size[item - 1])
            items->types[items->type_count++].size = size;
        items->types[items->type_count - 1].count++;
    }
    return true;
}

void ms_items_free(struct items *items)
{
    free(items->before);
    free(items->types);
}

/* Both searches gallop, so a short interval is found in a few steps. */

size_t ms_interval_end(const struct items *items, size_t first, uint64_t capacity)
{
    size_t end = first;
    bool growing = true;
    for (size_t step = 1; step > 0; step = growing ? step * 2 : step / 2) {
        if (step <= items->count - end &&
            items->before[end + step] - items->before[first] <= capacity)
            end += step;
        else
            growing = false;
    }
    return end;
}

size_t ms_interval_start(const struct items *items, size_t end, uint64_t capacity)
{
    size_t first = end;
    bool growing = true;
    for (size_t step = 1; step > 0; step = growing ? step * 2 : step / 2) {
        if (step <= first && items->before[end] - items->before[first - step] <= capacity)
            first -= step;
        else
            growing = false;
    }
    return first;
}
