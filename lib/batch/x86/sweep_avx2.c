#include "batch/bracket.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
enum { LANES = 4 };
typedef __m256i lanes;

#define lanes_fill _mm256_set1_epi64x
#define lanes_load(from) _mm256_loadu_si256((const lanes *)(from))
#define lanes_store(to, values) _mm256_storeu_si256((lanes *)(to), values)
#define lanes_add _mm256_add_epi64

TARGET static inline lanes lanes_min(lanes a, lanes b)
{
    return _mm256_blendv_epi8(a, b, _mm256_cmpgt_epi64(a, b));
}

TARGET static inline lanes lanes_max(lanes a, lanes b)
{
    return _mm256_blendv_epi8(b, a, _mm256_cmpgt_epi64(a, b));
}

/* One lane's value in all. */
TARGET static inline lanes lanes_spread(lanes values, size_t lane)
{
    int64_t low_half = 2 * (int64_t)lane;
    return _mm256_permutevar8x32_epi32(values, lanes_fill((low_half + 1) << 32 | low_half));
}

/* `later` from the given lane on, and `earlier` before it. */
TARGET static inline lanes lanes_from(size_t lane, lanes later, lanes earlier)
{
    lanes before = _mm256_cmpgt_epi64(lanes_fill((int64_t)lane), _mm256_set_epi64x(3, 2, 1, 0));
    return _mm256_blendv_epi8(later, earlier, before);
}

/* The lesser of `best` and `time` where weight >= needed, and `best` elsewhere. */
TARGET static inline lanes lanes_min_where(lanes weight, lanes needed, lanes best, lanes time)
{
    lanes better = _mm256_cmpgt_epi64(best, time);
    return _mm256_blendv_epi8(best, time,
                              _mm256_andnot_si256(_mm256_cmpgt_epi64(needed, weight), better));
}

#include "sweep.h"

TARGET void ms_sweep_avx2(struct bracket *bracket, size_t end)
{
    sweep(bracket, end);
}
#endif
