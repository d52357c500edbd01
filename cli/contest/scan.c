#include "scan.h"

#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"

size_t count_line_breaks(const char *text, size_t length)
{
    /* Counting in bytes, a run at a time, lets the compiler use whole vectors. */
    enum { RUN = 240 };
    size_t count = 0;
    for (size_t start = 0; start < length; start += RUN) {
        const char *run = text + start, *before = run - 1;
        size_t size = length - start < RUN ? length - start : RUN;
        unsigned char found = 0;
        for (size_t i = 0; i < size; i++)
            found = (unsigned char)(found +
                                    ((run[i] == '\r') | ((run[i] == '\n') & (before[i] != '\r'))));
        count += found;
    }
    return count;
}

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "add_digits() reads bytes as a word");

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* Appends up to eight digits to a code, with no branch on how many there are, and returns their
 * end. */
static inline const char *add_digits(const char *next, uint32_t *code)
{
    static const uint32_t powers[] = {1,      10,      100,      1000,     10000,
                                      100000, 1000000, 10000000, 100000000};
    uint64_t word;
    memcpy(&word, next, sizeof word);
    word ^= EACH_BYTE('0');
    uint64_t others = (word | (word + EACH_BYTE(0x80 - 10))) & EACH_BYTE(0x80);
    unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
    word = word << (32 - 4 * count) << (32 - 4 * count);
    word = (word * (1 + (10 << 8)) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * (1 + (100 << 16)) >> 16) & UINT64_C(0x0000ffff0000ffff);
    *code = *code * powers[count] + (uint32_t)(word * (1 + (UINT64_C(10000) << 32)) >> 32);
    return next + count;
}

void scan_portable(struct scan *scan)
{
    const char *next = scan->text, *end = next + scan->length;
    size_t tokens = 0;
    for (; next < end; next++) {
        if (is_separator(*next))
            continue;
        const char *start = next, *point = NULL;
        uint32_t code = 0;
        bool is_short = true;
        for (;; next++) {
            next = add_digits(next, &code);
            if (is_separator(*next))
                break;
            is_short = is_short && *next == '.' && !point && is_digit(next[1]);
            point = next;
        }
        if (point)
            code |= (uint32_t)(TOKEN_POINT + next - point - 1) << TOKEN_SHIFT;
        scan->codes[tokens] = is_short && next - start <= SHORT_TOKEN ? code : TOKEN_OTHER;
        scan->ends[tokens++] = (uint32_t)(next - scan->text);
    }
    scan->tokens = tokens;
    scan->line_breaks = count_line_breaks(scan->text, scan->length);
}

scanner *choose_scanner(void)
{
#ifdef __x86_64__
    const char *limit = getenv("MAKESPAN_CPU");
    if (!(limit && strcmp(limit, "portable") == 0) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("popcnt"))
        return scan_avx2;
#endif
    return scan_portable;
}
