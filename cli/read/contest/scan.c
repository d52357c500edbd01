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
            for (; is_digit(*next); next++)
                code = code * 10 + (uint32_t)(*next - '0');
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
