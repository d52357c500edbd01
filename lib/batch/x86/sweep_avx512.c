#include "batch/bracket.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f")))
enum { LANES = 8 };
typedef __m512i lanes;

#define lanes_fill _mm512_set1_epi64
#define lanes_load _mm512_loadu_si512
#define lanes_store _mm512_storeu_si512
#define lanes_add _mm512_add_epi64
#define lanes_min _mm512_min_epi64
#define lanes_max _mm512_max_epi64

/* One lane's value in all. */
TARGET static inline lanes lanes_spread(lanes values, size_t lane)
{
    return _mm512_permutexvar_epi64(lanes_fill((int64_t)lane), values);
}

/* `later` from the given lane on, and `earlier` before it. */
TARGET static inline lanes lanes_from(size_t lane, lanes later, lanes earlier)
{
    return _mm512_mask_mov_epi64(earlier, (__mmask8)(0xff << lane), later);
}

/* The lesser of `best` and `time` where weight >= needed, and `best` elsewhere. */
TARGET static inline lanes lanes_min_where(lanes weight, lanes needed, lanes best, lanes time)
{
    return _mm512_mask_min_epi64(best, _mm512_cmple_epi64_mask(needed, weight), best, time);
}

#include "sweep.h"

TARGET void ms_sweep_avx512(struct bracket *bracket, size_t end)
{
    sweep(bracket, end);
}
#endif
