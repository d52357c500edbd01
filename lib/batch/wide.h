/* 256-bit sums for the hot loop, where GMP's calls would cost more than the arithmetic. */
#ifndef MAKESPAN_WIDE_H
#define MAKESPAN_WIDE_H

#include "base.h"

enum { WIDE_LIMBS = 4, WIDE_SAFE_BITS = 253 };

struct wide {
    mp_limb_t limb[WIDE_LIMBS];
};

static inline uint128 wide_half(const struct wide *a, size_t half)
{
    return (uint128)a->limb[2 * half + 1] << 64 | a->limb[2 * half];
}

static inline struct wide wide_add(const struct wide *a, const struct wide *b)
{
    uint128 low = wide_half(a, 0) + wide_half(b, 0);
    uint128 high = wide_half(a, 1) + wide_half(b, 1) + (low < wide_half(a, 0));
    return (struct wide){
        {(uint64_t)low, (uint64_t)(low >> 64), (uint64_t)high, (uint64_t)(high >> 64)}};
}

static inline struct wide wide_subtract(const struct wide *a, const struct wide *b)
{
    uint128 low = wide_half(a, 0) - wide_half(b, 0);
    uint128 high = wide_half(a, 1) - wide_half(b, 1) - (wide_half(a, 0) < wide_half(b, 0));
    return (struct wide){
        {(uint64_t)low, (uint64_t)(low >> 64), (uint64_t)high, (uint64_t)(high >> 64)}};
}

/* For values under 2^255, the sign of a - b. */
static inline bool wide_less(const struct wide *a, const struct wide *b)
{
    return (wide_half(a, 1) - wide_half(b, 1) - (wide_half(a, 0) < wide_half(b, 0))) >> 127;
}

/* A few safe values can be added without overflow. */
static inline bool wide_is_safe(const struct wide *a)
{
    return a->limb[WIDE_LIMBS - 1] >> WIDE_SAFE_BITS % 64 == 0;
}

static inline mpz_srcptr wide_view(mpz_t view, const struct wide *a)
{
    return mpz_roinit_n(view, a->limb, WIDE_LIMBS);
}

#endif
