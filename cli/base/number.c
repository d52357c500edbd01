#include "number.h"

#include <gmp.h>

enum { PLACES = 9, MOST_DIGITS = 36, MOST_EXPONENT = 100000, GROUP = 3 };

/* The points and commas in a run of digits. */
struct marks {
    const char *end, *last;
    size_t points, commas;
    bool spaced; /* it has a separator that cannot be a decimal mark */
};

static size_t count_digits(const char *start, const char *end)
{
    const char *stop = start;
    while (stop < end && is_digit(*stop))
        stop++;
    return (size_t)(stop - start);
}

/* Removes a separator that can only part thousands. */
static bool skip_grouping(struct text *text)
{
    return skip_prefix(text, "_") || skip_prefix(text, "'") || skip_prefix(text, "\u2019") ||
           (*text->start != '\t' && *text->start != '\n' && skip_space(text));
}

static struct marks find_marks(struct text text)
{
    struct marks marks = {0};
    for (const char *first = text.start;;) {
        text.start += count_digits(text.start, text.end);
        marks.end = text.start;
        if (is_empty(text))
            return marks;
        if (*text.start == '.' || *text.start == ',') {
            marks.points += *text.start == '.';
            marks.commas += *text.start == ',';
            marks.last = text.start++;
        } else if (text.start > first && skip_grouping(&text) &&
                   count_digits(text.start, text.end) == GROUP) {
            marks.spaced = true;
        } else {
            return marks;
        }
    }
}

static size_t exponent_length(struct text rest)
{
    const char *start = rest.start;
    if (!skip_prefix(&rest, "e"))
        return 0;
    if (!skip_prefix(&rest, "+"))
        skip_prefix(&rest, "-");
    size_t digits = count_digits(rest.start, rest.end);
    return digits > 0 ? (size_t)(rest.start - start) + digits : 0;
}

/* The decimal mark that the number itself shows, if it does. */
static enum decimal_mark shown_mark(struct text text, const struct marks *marks)
{
    enum decimal_mark last = *marks->last == '.' ? MARK_POINT : MARK_COMMA;
    if (marks->points > 0 && marks->commas > 0)
        return last;
    if (marks->points + marks->commas > 1)
        return last == MARK_POINT ? MARK_COMMA : MARK_POINT;
    size_t before = (size_t)(marks->last - text.start);
    bool could_group = !marks->spaced && before >= 1 && before <= GROUP && *text.start != '0' &&
                       marks->end - marks->last == GROUP + 1 &&
                       exponent_length((struct text){marks->end, text.end}) == 0;
    return could_group ? MARK_UNKNOWN : last;
}

/* Groups have three digits, or two before the last as in India; the first has one to three. */
static bool is_well_grouped(const char *start, const char *end)
{
    size_t digits = count_digits(start, end);
    if (start + digits == end)
        return true;
    if (digits < 1 || digits > GROUP || *start == '0')
        return false;
    for (struct text rest = {start + digits, end}; !is_empty(rest); rest.start += digits) {
        if (!skip_grouping(&rest))
            rest.start++;
        digits = count_digits(rest.start, rest.end);
        if (digits != GROUP && (digits != 2 || rest.start + digits == end))
            return false;
    }
    return true;
}

static void collect_digits(struct text text, const char *decimal, struct number *number)
{
    *number = (struct number){0};
    for (const char *next = text.start; next < text.end; next++) {
        if (!is_digit(*next))
            continue;
        if (number->digits < FIXED_MOST / 10) {
            number->digits = number->digits * 10 + (unsigned)(*next - '0');
            number->exponent -= next > decimal;
        } else {
            number->cut_short = number->cut_short || *next != '0';
            number->exponent += next < decimal;
        }
    }
}

static void read_exponent(struct text *text, struct number *number)
{
    const char *end = text->start + exponent_length(*text);
    int exponent = 0, sign = 1;
    for (; text->start < end; text->start++) {
        if (*text->start == '-')
            sign = -1;
        if (is_digit(*text->start) && exponent < MOST_EXPONENT * 100)
            exponent = exponent * 10 + (*text->start - '0');
    }
    number->exponent += sign * exponent;
}

enum misreading read_number(struct text *text, struct notation *notation, struct number *number)
{
    bool negative = false;
    if (!is_empty(*text) && !is_digit(*text->start) && !skip_prefix(text, "+"))
        negative = skip_prefix(text, "-") || skip_prefix(text, "\u2212");
    struct marks marks = find_marks(*text);
    if (text->start + marks.points + marks.commas == marks.end)
        return NOT_A_NUMBER;

    const char *decimal = marks.end;
    enum decimal_mark shown = marks.last ? shown_mark(*text, &marks) : MARK_UNKNOWN;
    enum decimal_mark mark = shown ? shown : notation->mark;
    if (marks.last && !mark && (marks.commas > 0 || notation->doubts_points))
        return AMBIGUOUS_MARK;
    if (marks.last && *marks.last == (mark == MARK_COMMA ? ',' : '.'))
        decimal = marks.last;
    if ((mark == MARK_COMMA ? marks.commas : marks.points) > 1 ||
        !is_well_grouped(text->start, decimal))
        return NOT_A_NUMBER;
    if (shown && notation->mark && shown != notation->mark)
        return OTHER_MARK;
    notation->mark = mark;

    collect_digits((struct text){text->start, marks.end}, decimal, number);
    text->start = marks.end;
    if (!is_empty(*text))
        read_exponent(text, number);
    return negative && number->digits > 0 ? NEGATIVE : READ_WELL;
}

static enum misreading scale_widely(struct number number, uint64_t factor, int exponent,
                                    fixed *value, bool *rounded)
{
    mpz_t whole, power, rest;
    mpz_inits(whole, power, rest, NULL);
    mpz_import(whole, 1, 1, sizeof number.digits, 0, 0, &number.digits);
    mpz_mul_ui(whole, whole, factor);
    /* Past these, any number is too large, or rounds to 0. */
    unsigned size = (unsigned)(exponent < 0 ? -exponent : exponent);
    mpz_ui_pow_ui(power, 10, size < 2 * MOST_DIGITS ? size : 2 * MOST_DIGITS);
    if (exponent >= 0) {
        mpz_mul(whole, whole, power);
    } else {
        mpz_fdiv_qr(whole, rest, whole, power);
        *rounded = *rounded || mpz_sgn(rest) != 0;
        mpz_mul_2exp(rest, rest, 1);
        mpz_add_ui(whole, whole, mpz_cmp(rest, power) >= 0);
    }
    *value = mpz_size(whole) > 2 ? FIXED_MOST
                                 : (fixed)mpz_getlimbn(whole, 1) << 64 | mpz_getlimbn(whole, 0);
    mpz_clears(whole, power, rest, NULL);
    return *value < FIXED_MOST ? READ_WELL : TOO_LARGE;
}

enum misreading scale_number(struct number number, struct unit unit, fixed *value, bool *rounded)
{
    static const uint32_t powers[] = {1,      10,      100,      1000,      10000,
                                      100000, 1000000, 10000000, 100000000, 1000000000};
    int exponent = number.exponent + unit.exponent + PLACES;
    *rounded = *rounded || number.cut_short;
    if (exponent < 0 || exponent > PLACES || number.digits >> 60 || unit.factor >> 24)
        return scale_widely(number, unit.factor, exponent, value, rounded);
    *value = number.digits * unit.factor * powers[exponent];
    return READ_WELL;
}
