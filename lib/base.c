#include "base.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

void ms_set_uint128(mpz_t target, uint128 value)
{
    mp_limb_t *limbs = mpz_limbs_write(target, 2);
    limbs[0] = (uint64_t)value;
    limbs[1] = (uint64_t)(value >> 64);
    mpz_limbs_finish(target, 2);
}

/* Huge pages save a fifth of the time that a plan of a million rows takes. */
static void *in_huge_pages(char *array, size_t size)
{
#ifdef MADV_HUGEPAGE
    enum { PAGE = 4096, LARGE = 6 << 20 };
    size_t before = (uintptr_t)array % PAGE;
    if (array && size >= LARGE)
        madvise(array - before, before + size, MADV_HUGEPAGE);
#endif
    return array;
}

void *ms_new_array(size_t count, size_t size)
{
    return in_huge_pages(calloc(count, size), count * size);
}

bool ms_reserve(struct vector *vector, size_t extra, size_t element_size)
{
    if (vector->data && extra <= vector->capacity - vector->length)
        return true;
    if (extra > SIZE_MAX / 4 / element_size - vector->length)
        return false;
    size_t capacity = MAX(vector->length + extra, vector->capacity + vector->capacity / 2 + 16);
    void *data =
        in_huge_pages(realloc(vector->data, capacity * element_size), capacity * element_size);
    if (!data)
        return false;
    vector->data = data;
    vector->capacity = capacity;
    return true;
}

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

static void sort_by_digit(const struct keyed *from, struct keyed *to, size_t count, unsigned shift)
{
    size_t place[DIGITS] = {0};
    for (size_t i = 0; i < count; i++)
        place[from[i].key >> shift & (DIGITS - 1)]++;
    for (size_t digit = 0, before = 0; digit < DIGITS; digit++) {
        size_t here = place[digit];
        place[digit] = before;
        before += here;
    }
    for (size_t i = 0; i < count; i++)
        to[place[from[i].key >> shift & (DIGITS - 1)]++] = from[i];
}

bool ms_sort(struct keyed *elements, size_t count)
{
    uint64_t varying = 0;
    for (size_t i = 1; i < count; i++)
        varying |= elements[i].key ^ elements[0].key;
    if (varying == 0)
        return true;
    struct keyed *spare = ms_new_array(count, sizeof *spare);
    if (!spare)
        return false;
    struct keyed *from = elements, *to = spare;
    for (unsigned shift = 0; shift < 64; shift += DIGIT_BITS) {
        if ((varying >> shift & (DIGITS - 1)) == 0)
            continue;
        sort_by_digit(from, to, count, shift);
        struct keyed *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != elements)
        memcpy(elements, from, count * sizeof *elements);
    free(spare);
    return true;
}
