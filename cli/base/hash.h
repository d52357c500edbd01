/* Hashes that are the same on every processor. Each mixes its value into an earlier hash. */
#ifndef MAKESPAN_HASH_H
#define MAKESPAN_HASH_H

#include "number.h"

static inline uint64_t hash_number(uint64_t hash, uint64_t number)
{
    fixed product = (fixed)(hash ^ number ^ UINT64_C(0x243f6a8885a308d3)) * 0x9e3779b97f4a7c15;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static inline uint64_t hash_text(uint64_t hash, struct text text)
{
    uint64_t word = 0;
    for (; text_length(text) >= sizeof word; text.start += sizeof word) {
        word = 0;
        for (size_t i = 0; i < sizeof word; i++)
            word |= (uint64_t)(unsigned char)text.start[i] << 8 * i;
        hash = hash_number(hash, word);
    }
    for (word = 1; !is_empty(text); text.start++)
        word = word << 8 | (unsigned char)*text.start;
    return hash_number(hash, word);
}

#endif
