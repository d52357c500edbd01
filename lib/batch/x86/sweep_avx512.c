/* The sweep in eight lanes. */
#include "batch/chunk.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f")))
enum { LANES = 8 };
typedef __m512i lanes;

#define lanes_load _mm512_loadu_si512
#define lanes_repeat(from) _mm512_set1_epi64(*(from))
#define lanes_store _mm512_storeu_si512
#define lanes_add _mm512_add_epi64
#define lanes_min _mm512_min_epi64
#define lanes_max _mm512_max_epi64

TARGET static inline lanes lanes_spread(lanes values, size_t lane)
{
    return _mm512_permutexvar_epi64(_mm512_set1_epi64((int64_t)lane), values);
}

TARGET static inline lanes lanes_from(size_t lane, lanes values)
{
    return _mm512_maskz_mov_epi64((__mmask8)(0xff << lane), values);
}

TARGET static inline lanes lanes_min_where(lanes weight, lanes needed, lanes best, lanes time)
{
    return _mm512_mask_min_epi64(best, _mm512_cmple_epi64_mask(needed, weight), best, time);
}

#include "batch/sweep.h"

TARGET void ms_sweep_avx512(struct chunk *chunk)
{
    sweep(chunk);
}
#endif
