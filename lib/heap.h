/* A binary heap in a plain array, with its first element on top at index 0. */
#ifndef MAKESPAN_HEAP_H
#define MAKESPAN_HEAP_H

#include <stddef.h>

/* Defines a file's heap functions. `precedes(a, b)` is a strict order on the type. In both,
 * `count` is the number of elements before the call, and the caller keeps it up to date.
 *
 * heap_push() needs room for one more element.
 * heap_pop() removes and returns the top. To replace the top of n elements, store the new one at
 * index n and pop from n + 1. The last element stays in place while it sinks, so every parent has
 * two children to compare, and the choice between them needs no branch. */
#define DEFINE_HEAP(type, precedes)                                                                \
    typedef type heap_element;                                                                     \
    __attribute__((unused)) static inline void heap_push(heap_element *heap, size_t count,         \
                                                         heap_element added)                       \
    {                                                                                              \
        for (; count > 0 && precedes(added, heap[(count - 1) / 2]); count = (count - 1) / 2)       \
            heap[count] = heap[(count - 1) / 2];                                                   \
        heap[count] = added;                                                                       \
    }                                                                                              \
    static inline heap_element heap_pop(heap_element *heap, size_t count)                          \
    {                                                                                              \
        heap_element top = heap[0], last = heap[--count];                                          \
        size_t hole = 0;                                                                           \
        for (size_t child = 1; child < count; hole = child, child = 2 * child + 1) {               \
            child += precedes(heap[child + 1], heap[child]);                                       \
            if (!precedes(heap[child], last))                                                      \
                break;                                                                             \
            heap[hole] = heap[child];                                                              \
        }                                                                                          \
        heap[hole] = last;                                                                         \
        return top;                                                                                \
    }

#endif
