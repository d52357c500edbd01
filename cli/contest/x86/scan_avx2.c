/* SIMD tokenizing: the scanner of scan.c, in two passes without a branch for each token.
 *
 * The first turns 64 bytes at a time into bit masks, and lists where tokens end. Text with any
 * byte but digits, points and separators goes to the portable scanner instead, so the second pass
 * can assume those. It loads the eight bytes before each end, blanks all up to the last separator,
 * closes the gap at the point, and multiplies the digits together, for eight tokens at once.
 */
#include "contest/scan.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <string.h>

#define TARGET __attribute__((target("avx2,bmi,popcnt")))
#define BYTES(c) _mm256_set1_epi8(c)

struct findings {
    bool foreign, points, long_tokens;
};

TARGET static inline uint64_t mask_of(__m256i low, __m256i high)
{
    return (uint32_t)_mm256_movemask_epi8(low) | (uint64_t)_mm256_movemask_epi8(high) << 32;
}

TARGET static inline __m256i load(const char *at)
{
    return _mm256_loadu_si256((const __m256i *)at);
}

/* A byte is allowed if the tables for its two halves share a bit. */
TARGET static inline __m256i find_foreign(__m256i bytes)
{
    enum { CONTROL = 1, CTRL_Z = 2, SPACE_OR_POINT = 4, DIGIT = 8 };
    const __m256i by_high = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(CONTROL, CTRL_Z, SPACE_OR_POINT, DIGIT, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
    const __m256i by_low = _mm256_broadcastsi128_si256(_mm_setr_epi8(
        DIGIT | SPACE_OR_POINT, DIGIT, DIGIT, DIGIT, DIGIT, DIGIT, DIGIT, DIGIT, DIGIT,
        DIGIT | CONTROL, CONTROL | CTRL_Z, CONTROL, CONTROL, CONTROL, SPACE_OR_POINT, 0));
    __m256i high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), BYTES(15));
    __m256i shared =
        _mm256_and_si256(_mm256_shuffle_epi8(by_high, high), _mm256_shuffle_epi8(by_low, bytes));
    return _mm256_cmpeq_epi8(shared, _mm256_setzero_si256());
}

TARGET static inline __m256i find_breaks(const char *at)
{
    __m256i after_return = _mm256_cmpeq_epi8(load(at - 1), BYTES('\r'));
    return _mm256_or_si256(
        _mm256_cmpeq_epi8(load(at), BYTES('\r')),
        _mm256_andnot_si256(after_return, _mm256_cmpeq_epi8(load(at), BYTES('\n'))));
}

/* Whether nine bits in a row are set. */
static inline bool has_long_run(uint64_t bits)
{
    uint64_t run = bits & bits >> 1;
    run &= run >> 2;
    run &= run >> 4;
    return run & bits >> SHORT_TOKEN;
}

TARGET static struct findings find_ends(struct scan *scan)
{
    __m256i foreign = _mm256_setzero_si256(), points = foreign;
    uint64_t before = 0;
    uint32_t *ends = scan->ends, length = (uint32_t)scan->length;
    size_t line_breaks = 0;
    bool long_tokens = false;
    for (uint32_t offset = 0; offset <= length; offset += 64) {
        const char *at = scan->text + offset;
        __m256i low = load(at), high = load(at + 32);
        foreign = _mm256_or_si256(foreign, _mm256_or_si256(find_foreign(low), find_foreign(high)));
        points = _mm256_or_si256(points, _mm256_or_si256(_mm256_cmpeq_epi8(low, BYTES('.')),
                                                         _mm256_cmpeq_epi8(high, BYTES('.'))));
        line_breaks += (size_t)_mm_popcnt_u64(mask_of(find_breaks(at), find_breaks(at + 32)));
        uint64_t inside =
            mask_of(_mm256_cmpgt_epi8(low, BYTES(' ')), _mm256_cmpgt_epi8(high, BYTES(' ')));
        long_tokens |= has_long_run(inside);
        long_tokens |= has_long_run(inside << 8 | before >> 56);
        uint64_t found = ~inside & (inside << 1 | before >> 63);
        before = inside;

        uint32_t *stop = ends + _mm_popcnt_u64(found);
        for (; ends < stop; ends += 12) {
#pragma GCC unroll 12
            for (size_t i = 0; i < 12; i++, found = _blsr_u64(found))
                ends[i] = offset + (uint32_t)_tzcnt_u64(found);
        }
        ends = stop;
    }
    scan->tokens = (size_t)(ends - scan->ends);
    scan->line_breaks = line_breaks;
    memset(ends, 0, 8 * sizeof *ends);
    return (struct findings){_mm256_movemask_epi8(foreign) != 0, _mm256_movemask_epi8(points) != 0,
                             long_tokens};
}

/* Sets every byte before a set one, within each token's eight. */
TARGET static inline __m256i and_before(__m256i marks)
{
    marks = _mm256_or_si256(marks, _mm256_srli_epi64(marks, 8));
    marks = _mm256_or_si256(marks, _mm256_srli_epi64(marks, 16));
    return _mm256_or_si256(marks, _mm256_srli_epi64(marks, 32));
}

TARGET static inline __m128i load_two(const char *text, const uint32_t *ends)
{
    return _mm_unpacklo_epi64(_mm_loadl_epi64((const __m128i *)(text + ends[0] - SHORT_TOKEN)),
                              _mm_loadl_epi64((const __m128i *)(text + ends[1] - SHORT_TOKEN)));
}

/* Tokens 0, 1, 4 and 5, each as two numbers of four digits. A point's weight is 8 + its places, so
 * two points, or one at the end, weigh 16 or more. */
TARGET static inline __m256i convert_four(const char *text, const uint32_t *ends, bool has_points,
                                          __m256i *weight)
{
    __m256i bytes = _mm256_set_m128i(load_two(text, ends + 4), load_two(text, ends));
    bytes = _mm256_andnot_si256(and_before(_mm256_cmpgt_epi8(BYTES(' ' + 1), bytes)), bytes);
    __m256i digits = _mm256_subs_epu8(bytes, BYTES('0'));
    if (has_points) {
        __m256i points = _mm256_cmpeq_epi8(bytes, BYTES('.'));
        digits = _mm256_blendv_epi8(digits, _mm256_slli_epi64(digits, 8), and_before(points));
        *weight = _mm256_sad_epu8(_mm256_and_si256(points, _mm256_set1_epi64x(0x10090a0b0c0d0e0f)),
                                  _mm256_setzero_si256());
    }
    __m256i pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    return _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
}

TARGET static inline void convert(const struct scan *scan, bool has_points)
{
    const char *text = scan->text;
    const uint32_t *ends = scan->ends;
    uint32_t *codes = scan->codes;
    for (size_t i = 0, tokens = scan->tokens; i < tokens; i += 8) {
        __m256i weights[2];
        __m256i quads =
            _mm256_packus_epi32(convert_four(text, ends + i, has_points, &weights[0]),
                                convert_four(text, ends + i + 2, has_points, &weights[1]));
        __m256i code = _mm256_madd_epi16(quads, _mm256_set1_epi32(1 << 16 | 10000));
        if (has_points) {
            __m256i weight = _mm256_min_epu32(_mm256_packus_epi32(weights[0], weights[1]),
                                              _mm256_set1_epi32(2 * TOKEN_POINT));
            code = _mm256_min_epu32(_mm256_or_si256(code, _mm256_slli_epi32(weight, TOKEN_SHIFT)),
                                    _mm256_set1_epi32(INT32_MIN));
        }
        _mm256_storeu_si256((__m256i *)(codes + i), code);
    }
}

/* All eight bytes of a long token are above the space, and so is the one before them. */
static void mark_long_tokens(const struct scan *scan)
{
    const uint64_t ones = 0x0101010101010101, tops = ones << 7;
    for (size_t i = 0; i < scan->tokens; i++) {
        const char *start = scan->text + scan->ends[i] - SHORT_TOKEN;
        uint64_t bytes;
        memcpy(&bytes, start, sizeof bytes);
        if (((bytes + ones * (0x7f - ' ')) & tops) == tops && start[-1] > ' ')
            scan->codes[i] = TOKEN_OTHER;
    }
}

TARGET void scan_avx2(struct scan *scan)
{
    struct findings findings = find_ends(scan);
    if (findings.foreign) {
        scan_portable(scan);
        return;
    }
    if (findings.points)
        convert(scan, true);
    else
        convert(scan, false);
    if (findings.long_tokens)
        mark_long_tokens(scan);
}
#endif
