#ifndef MAKESPAN_SORT_H
#define MAKESPAN_SORT_H

#include "base.h"

struct keyed {
    uint64_t key;
    size_t index;
};

/* A stable sort by rising key, in O(count). Returns false if memory runs out. */
bool ms_sort(struct keyed *elements, size_t count);

#endif
