/* No month is known by name. Each word of a date is given the classes that its form allows, and
 * the words must then spell one of the orders in which ls and its translations print a date. */
#include "dates.h"

#include "base/run.h"
#include "read/text/cursor.h"

enum { MOST_WORDS = 5, LAST_DAY = 31, FIRST_YEAR = 1600, LAST_YEAR = 2299 };

enum word_class {
    DAY = 1,            /* 5 */
    ORDINAL = 2,        /* 5. */
    MONTH = 4,          /* Mar, or a weekday */
    MONTH_AND_DAY = 8,  /* 03-05 */
    YEAR = 16,          /* 2024 */
    CLOCK = 32,         /* 10:00 */
    PRECISE_CLOCK = 64, /* 10:00:00 */
    YEAR_AND_MONTH = 128,
    WHOLE_DAY = 256,
    WHEN = YEAR | CLOCK | PRECISE_CLOCK
};

/* The first that fits is taken. */
static const uint16_t orders[][MOST_WORDS + 1] = {
    {MONTH, DAY, PRECISE_CLOCK, YEAR},
    {MONTH, DAY, WHEN},
    {DAY, MONTH, PRECISE_CLOCK, YEAR},
    {DAY, MONTH, WHEN},
    {MONTH_AND_DAY, WHEN},
    {ORDINAL, ORDINAL, WHEN},
    {MONTH, MONTH, DAY, PRECISE_CLOCK, YEAR},
    {MONTH, MONTH, DAY, WHEN},
    {DAY, MONTH, MONTH, WHEN},
    {DAY, MONTH, MONTH, MONTH, WHEN},
    {CLOCK, DAY, MONTH},
    {YEAR, MONTH, DAY},
    {YEAR, MONTH, MONTH, DAY},
    {YEAR, MONTH_AND_DAY},
    {YEAR_AND_MONTH, DAY},
    {WHOLE_DAY},
};

static bool skip_two_digits(struct text *text)
{
    size_t digits = skip_digits(text);
    return digits == 1 || digits == 2;
}

/* Returns the clock's class, or 0. */
static unsigned skip_clock(struct text *text)
{
    if (!skip_two_digits(text) || !skip_one_of(text, ":.") || skip_digits(text) != 2)
        return 0;
    if (!skip_byte(text, ':'))
        return CLOCK;
    if (skip_digits(text) != 2 || (skip_one_of(text, ".,") && skip_digits(text) == 0))
        return 0;
    return PRECISE_CLOCK;
}

static bool skip_zone(struct text *text)
{
    if (!skip_one_of(text, "+-"))
        return skip_byte(text, 'Z');
    size_t digits = skip_digits(text);
    return digits == 4 || (digits == 2 && skip_byte(text, ':') && skip_digits(text) == 2);
}

bool skip_day(struct text *line)
{
    struct text rest = *line;
    size_t first = skip_digits(&rest);
    if (first == 0 || !skip_one_of(&rest, "-/."))
        return false;
    char mark = rest.start[-1];
    if (!skip_two_digits(&rest) || !skip_byte(&rest, mark))
        return false;
    size_t last = skip_digits(&rest);
    if (MAX(first, last) > 4 || MIN(first, last) > 2 || last < 2)
        return false;
    *line = rest;
    return true;
}

bool skip_timestamp(struct text *line)
{
    struct text rest = *line;
    if (!skip_day(&rest) || (skip_spaces(&rest) == 0 && !skip_one_of(&rest, "T+")))
        return false;
    unsigned clock = skip_clock(&rest);
    struct text zone = rest;
    if (clock == PRECISE_CLOCK)
        skip_byte(&zone, ' ');
    if (skip_zone(&zone) && ends_word(zone))
        rest = zone;
    if (!clock || !ends_word(rest))
        return false;
    *line = rest;
    return true;
}

/* Chinese, Japanese and Korean put a sign after a year and after a day. */
#define YEAR_SIGNS "\u5e74|\ub144"
#define DAY_SIGNS "\u65e5|\uc77c"

static unsigned take_value(struct text *text)
{
    unsigned value = 0;
    for (; !is_empty(*text) && is_digit(*text->start); text->start++)
        value = MIN(value * 10 + (unsigned)(*text->start - '0'), LAST_YEAR + 1);
    return value;
}

static unsigned class_of_number(unsigned value, struct text suffix)
{
    bool bare = is_empty(suffix), dotted = text_length(suffix) == 1 && *suffix.start == '.';
    if (value >= FIRST_YEAR && value <= LAST_YEAR)
        return bare || dotted || find_word(suffix, YEAR_SIGNS) ? YEAR : 0;
    if (value < 1 || value > LAST_DAY)
        return 0;
    if (bare || dotted || find_word(suffix, DAY_SIGNS))
        return dotted ? DAY | ORDINAL : DAY;
    if (skip_one_of(&suffix, "-./") && skip_two_digits(&suffix))
        return is_empty(suffix) || find_word(suffix, ".") ? MONTH_AND_DAY : 0;
    if (is_empty(suffix) || !is_any_letter(*suffix.start))
        return 0;
    while (!is_empty(suffix) && !is_digit(*suffix.start))
        suffix.start++;
    return is_empty(suffix) ? MONTH : MONTH_AND_DAY;
}

/* In Chinese, a year may run on into its month and day. */
static unsigned class_after_year(struct text rest)
{
    unsigned month = take_value(&rest);
    if (month == 0)
        return YEAR;
    return class_of_number(month, rest) == MONTH ? YEAR_AND_MONTH : WHOLE_DAY;
}

/* Removes a word, and returns its classes. */
static unsigned take_class(struct text *line)
{
    if (begins_with(*line, 'T') || begins_with(*line, 't'))
        if (skip_prefix(line, "Thg ")) /* Vietnamese numbers its months */
            return skip_two_digits(line) ? MONTH : 0;
    struct text word = take_word(line), clock = word;
    if (is_empty(word) || is_any_letter(*word.start))
        return is_empty(word) || holds(word, ':') ? 0
                                                  : MONTH; /* a colon shows a security context */
    unsigned classes = skip_clock(&clock);
    if (classes && is_empty(clock))
        return classes;
    unsigned value = take_value(&word);
    if (value >= FIRST_YEAR && skip_prefix(&word, "\u5e74"))
        return class_after_year(word);
    if (begins_with(word, '.') &&
        skip_prefix(&word, ".\u00a0")) { /* Czech ties a day to its month */
        line->start = word.start;
        return DAY;
    }
    return class_of_number(value, word);
}

/* Words are classed only as far as an order asks. */
struct words {
    struct text rest;
    size_t count;
    unsigned classes[MOST_WORDS + 1];
    const char *ends[MOST_WORDS + 1];
};

static unsigned class_at(struct words *words, size_t place)
{
    for (; words->count <= place; words->count++) {
        skip_spaces(&words->rest);
        words->classes[words->count] = take_class(&words->rest);
        words->ends[words->count] = words->rest.start;
    }
    return words->classes[place];
}

/* Returns how many words the order takes, or 0. A size can look like a year, so a date that opens
 * with one must not go on as another would. */
static size_t fit_order(struct words *words, const uint16_t *order)
{
    size_t count = 0;
    for (; order[count]; count++)
        if (!(class_at(words, count) & order[count]))
            return 0;
    return order[0] == YEAR && (class_at(words, count) & WHEN) ? 0 : count;
}

/* Some styles put a space after a date without a time, to make it as wide as one with. */
static void skip_padding(struct text *line)
{
    if (text_length(*line) > 1 && line->start[0] == ' ' && line->start[1] == ' ')
        line->start++;
}

bool skip_date(struct text *line)
{
    if (skip_timestamp(line))
        return true;
    if (skip_day(line)) {
        skip_padding(line);
        return true;
    }
    struct words words = {.rest = *line};
    for (size_t i = 0; i < LENGTH(orders) && class_at(&words, 0); i++) {
        size_t count = fit_order(&words, orders[i]);
        if (count == 0)
            continue;
        line->start = words.ends[count - 1];
        if ((words.classes[0] & ORDINAL) && words.classes[count - 1] == YEAR)
            skip_padding(line);
        return true;
    }
    return false;
}
