#include "base.h"

#include <stdlib.h>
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
#else
    (void)size;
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
