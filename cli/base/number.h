/* Decimal numbers as people write them: 1234.5, 1,234.5, 1.234,5, 1 234, 1_000, 1.5E+3. */
#ifndef MAKESPAN_NUMBER_H
#define MAKESPAN_NUMBER_H

#include "unicode.h"

/* A number of billionths, under 10^36. */
__extension__ typedef unsigned __int128 fixed;

#define FIXED_ONE UINT64_C(1000000000)
#define FIXED_MOST ((fixed)FIXED_ONE * FIXED_ONE * FIXED_ONE * FIXED_ONE)

static inline double to_double(fixed value)
{
    return (double)value / (double)FIXED_ONE;
}

/* For qsort(). */
static inline int by_rising_double(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

enum decimal_mark { MARK_UNKNOWN, MARK_POINT, MARK_COMMA };

/* What is known of the decimal mark in some numbers. */
struct notation {
    enum decimal_mark mark;
    bool doubts_points; /* while the mark is unknown, 1.234 is as unclear as 1,234 */
};

enum misreading {
    READ_WELL,
    NOT_A_NUMBER,
    NEGATIVE,
    TOO_LARGE,
    AMBIGUOUS_MARK,
    OTHER_MARK,
    NOT_WHOLE,
    ZERO_RATE,
    UNKNOWN_UNIT,
    BITS_OR_BYTES,
    HOURS_OR_MINUTES
};

/* digits * 10^exponent */
struct number {
    fixed digits;
    int exponent;
    bool cut_short; /* it had more digits than are kept */
};

/* One of these is factor * 10^exponent. */
struct unit {
    uint64_t factor;
    int exponent;
};

#define BARE ((struct unit){1, 0})

/* Reads a number from the front of the text, and removes it. A number that shows its decimal mark
 * settles an unknown one. */
enum misreading read_number(struct text *text, struct notation *notation, struct number *number);

/* Rounds half up to nine places, and sets *rounded if that loses anything. */
enum misreading scale_number(struct number number, struct unit unit, fixed *value, bool *rounded);

#endif
