#include "quantity.h"

#include "makespan.h"

enum { MINUTE = 60, HOUR = 3600, DAY = 86400 };

static const struct {
    const char *names;
    struct unit unit;
} time_units[] = {
    {"ns|nsec|nanos|nanosecond|nanoseconds", {1, -9}},
    {"us|\u00b5s|\u03bcs|usec|micros|microsecond|microseconds", {1, -6}},
    {"ms|msec|msecs|millis|millisecond|milliseconds", {1, -3}},
    {"s|sec|secs|second|seconds", {1, 0}},
    {"m|min|mins|minute|minutes", {MINUTE, 0}},
    {"h|hr|hrs|hour|hours", {HOUR, 0}},
    {"d|day|days", {DAY, 0}},
    {"w|week|weeks", {UINT64_C(7) * DAY, 0}},
    {"y|yr|year|years", {UINT64_C(36525) * DAY / 100, 0}},
};

static const char *const currencies[] = {"US$", "USD",    "EUR",    "GBP",    "CHF",
                                         "$",   "\u20ac", "\u00a3", "\u00a5", "\u20b9"};

static const struct {
    const char *advice;
    fixed most;
} quantities[] = {
#define WHOLE(most) ((fixed)(most)*FIXED_ONE)
    [QUANTITY_COUNT] = {"write a whole number, such as 1000 or 1e9", WHOLE(MAKESPAN_MAX)},
    [QUANTITY_FACTOR] = {"write a plain number, such as 0.5 or 10", WHOLE(MAKESPAN_MAX)},
    [QUANTITY_SIZE] = {"write a size, such as 1500, 40 MB or 2.5 GiB", WHOLE(MAKESPAN_MAX)},
    [QUANTITY_RATE] = {"write a rate, such as 20MB/s or 100Mbit/s", WHOLE(MAKESPAN_MAX)},
    [QUANTITY_TIME] = {"write a time, such as 250ms, 1.5 min, 2h30m or 01:30:00", MAKESPAN_MAX},
    [QUANTITY_AMOUNT] = {"write a plain number, or a size such as 8 GiB", WHOLE(MAKESPAN_MAX)},
    [QUANTITY_SPEED] = {"write a plain number, or a rate such as 20MB/s", UINT64_MAX},
    [QUANTITY_PERCENT] = {"write a percentage from 0 to 100", WHOLE(100)},
    [QUANTITY_PRICE] = {"write the price of an hour, such as 0.52 or $0.52", UINT64_MAX},
#undef WHOLE
};

static enum misreading read_time_unit(struct text text, struct unit *unit)
{
    for (size_t i = 0; i < LENGTH(time_units); i++) {
        if (find_word(text, time_units[i].names)) {
            *unit = time_units[i].unit;
            return READ_WELL;
        }
    }
    return UNKNOWN_UNIT;
}

/* Removes k, M, kilo, mega and so on, and returns the power of 1,000 or 1,024. */
static int skip_multiple(struct text *text)
{
    static const char *const words[] = {"kilo", "mega", "giga", "tera", "peta", "exa"};
    for (size_t i = 0; i < LENGTH(words); i++)
        if (skip_prefix(text, words[i]) || skip_prefix(text, (char[]){words[i][0], '\0'}))
            return (int)i + 1;
    return 0;
}

/* In a size, b means bytes in any letter case. In a rate, b is bits and B is bytes, unless all the
 * letters have one case: then only kb/s, mbps and MB/s are beyond doubt. */
static enum misreading read_size_unit(struct text text, bool is_rate, struct unit *unit)
{
    bool lower_first = !is_empty(text) && to_lower(*text.start) == *text.start;
    bool per_second = is_rate && skip_suffix(&text, "ps"),
         capital_p = per_second && *text.end == 'P';
    if (is_rate && !per_second && !skip_suffix(&text, "/s") && !skip_suffix(&text, "/sec"))
        skip_suffix(&text, "/second");
    text = trim(text);
    int power = skip_multiple(&text);
    bool binary = power > 0 && (skip_prefix(&text, "i") || is_empty(text));
    bool bits = find_word(text, "bit|bits") > 0;
    if (find_word(text, "b") && is_rate) {
        bits = *text.start == 'b';
        if (capital_p || (bits && lower_first && power > 1 && !per_second))
            return BITS_OR_BYTES;
    } else if (!bits && !is_empty(text) && !find_word(text, "b|byte|bytes")) {
        return UNKNOWN_UNIT;
    }
    *unit = binary ? (struct unit){UINT64_C(1) << 10 * power, 0} : (struct unit){1, 3 * power};
    if (bits && binary)
        unit->factor /= 8;
    else if (bits)
        *unit = (struct unit){125, unit->exponent - 3};
    return READ_WELL;
}

static void skip_currency(struct text *text)
{
    for (size_t i = 0; i < LENGTH(currencies); i++)
        if (skip_prefix(text, currencies[i]))
            break;
    *text = trim(*text);
}

static enum misreading read_price_unit(struct text text, struct unit *unit)
{
    skip_currency(&text);
    *unit = BARE;
    if (is_empty(text))
        return READ_WELL;
    struct unit period;
    if ((!skip_prefix(&text, "/") && !skip_prefix(&text, "per")) ||
        read_time_unit(trim(text), &period) || period.factor > HOUR)
        return UNKNOWN_UNIT;
    *unit = (struct unit){HOUR / period.factor, -period.exponent};
    return READ_WELL;
}

enum misreading read_unit(struct text text, enum quantity quantity, struct unit *unit)
{
    switch (quantity) {
    case QUANTITY_SIZE:
    case QUANTITY_AMOUNT:
        return read_size_unit(text, false, unit);
    case QUANTITY_RATE:
    case QUANTITY_SPEED:
        return read_size_unit(text, true, unit);
    case QUANTITY_TIME:
        return read_time_unit(text, unit);
    case QUANTITY_PRICE:
        return read_price_unit(text, unit);
    case QUANTITY_PERCENT:
        *unit = BARE;
        return find_word(text, "%|pct|percent") ? READ_WELL : UNKNOWN_UNIT;
    default:
        return UNKNOWN_UNIT;
    }
}

static enum misreading add_part(struct number number, struct unit unit, struct reading *reading,
                                fixed *value)
{
    fixed part = 0;
    enum misreading misreading = scale_number(number, unit, &part, &reading->rounded);
    *value += part;
    return misreading;
}

/* 01:30:00, after its hours. */
static enum misreading read_clock(struct text text, struct number number, struct reading *reading,
                                  fixed *value)
{
    enum misreading misreading = READ_WELL;
    for (uint64_t seconds = HOUR; !misreading; seconds /= MINUTE) {
        if (seconds > 1 && number.exponent != 0)
            return NOT_A_NUMBER;
        fixed before = *value;
        misreading = add_part(number, (struct unit){seconds, 0}, reading, value);
        if (seconds < HOUR && *value - before >= (fixed)seconds * MINUTE * FIXED_ONE)
            return NOT_A_NUMBER;
        if (seconds == 1)
            return is_empty(text) ? misreading : NOT_A_NUMBER;
        if (!skip_prefix(&text, ":"))
            return is_empty(text) ? HOURS_OR_MINUTES : NOT_A_NUMBER;
        /* Seconds have no thousands, so either mark is decimal. */
        struct notation own = {memchr(text.start, ',', text_length(text)) ? MARK_COMMA : MARK_POINT,
                               false};
        if (!misreading)
            misreading = read_number(&text, &own, &number);
    }
    return misreading;
}

/* 2h30m, after its first number. Each unit must be smaller than the one before. */
static enum misreading read_time(struct text text, struct number number, struct reading *reading,
                                 fixed *value)
{
    if (*text.start == ':')
        return read_clock(text, number, reading, value);
    for (struct unit unit, before = {UINT64_MAX, 0};; before = unit) {
        struct text name = {text.start, text.start};
        while (name.end < text.end && !is_digit(*name.end))
            name.end++;
        enum misreading misreading = read_time_unit(trim(name), &unit);
        if (!misreading && unit.factor >= before.factor && unit.exponent >= before.exponent)
            return NOT_A_NUMBER;
        if (!misreading)
            misreading = add_part(number, unit, reading, value);
        text.start = name.end;
        if (misreading || is_empty(text))
            return misreading;
        if ((misreading = read_number(&text, &reading->notation, &number)))
            return misreading;
    }
}

static enum misreading read_value(struct text text, struct reading *reading, fixed *value)
{
    if (reading->quantity == QUANTITY_PRICE && !is_empty(text) && !is_digit(*text.start))
        skip_currency(&text);
    struct number number;
    enum misreading misreading = read_number(&text, &reading->notation, &number);
    if (misreading)
        return misreading;
    struct unit unit = reading->unit;
    reading->met_bare = reading->met_bare || is_empty(text);
    if (!is_empty(text)) {
        reading->has_unit = reading->met_unit = true;
        if (reading->quantity == QUANTITY_TIME)
            return read_time(text, number, reading, value);
        misreading = read_unit(trim(text), reading->quantity, &unit);
    }
    return misreading ? misreading : add_part(number, unit, reading, value);
}

/* Most cells are a few digits with no unit, and skip all of the above. */
static bool read_digits(struct text text, struct reading *reading, fixed *value)
{
    uint64_t whole = 0;
    if (text_length(text) - 1 >= 18 || reading->unit.factor != 1 || reading->unit.exponent != 0)
        return false;
    for (; text.start < text.end && is_digit(*text.start); text.start++)
        whole = whole * 10 + (uint64_t)(*text.start - '0');
    *value = is_empty(text) ? (fixed)whole * FIXED_ONE : 0;
    reading->met_bare = reading->met_bare || is_empty(text);
    return is_empty(text);
}

enum misreading read_quantity(struct text text, struct reading *reading, fixed *value)
{
    *value = 0;
    enum misreading misreading =
        read_digits(text, reading, value) ? READ_WELL : read_value(trim(text), reading, value);
    if (!misreading && *value > quantities[reading->quantity].most)
        return TOO_LARGE;
    if (!misreading && reading->quantity == QUANTITY_COUNT &&
        (reading->rounded || *value % FIXED_ONE != 0))
        return NOT_WHOLE;
    return misreading;
}

fixed require_quantity(struct text text, struct reading *reading, struct place place,
                       const char *what)
{
    static const struct {
        const char *cause, *advice;
    } messages[] = {
        [NOT_A_NUMBER] = {"is not a number", NULL},
        [NEGATIVE] = {"is negative", "it must be 0 or more"},
        [TOO_LARGE] = {"is too large", "check its unit"},
        [AMBIGUOUS_MARK] = {"is ambiguous, as its separator may mark thousands or decimals",
                            "say which with --decimal point or --decimal comma"},
        [OTHER_MARK] = {"has another decimal mark than --decimal or the other numbers show",
                        "write them all one way"},
        [NOT_WHOLE] = {"is not a whole number", NULL},
        [UNKNOWN_UNIT] = {"has an unknown unit", NULL},
        [BITS_OR_BYTES] = {"is ambiguous, as it may be bits or bytes", "write Mbit/s or MB/s"},
        [HOURS_OR_MINUTES] = {"is ambiguous, as it may be hours or minutes",
                              "write all of HH:MM:SS, or units as in 1m30s"},
    };
    fixed value;
    enum misreading misreading = read_quantity(text, reading, &value);
    if (!misreading)
        return value;
    const char *advice = messages[misreading].advice;
    if (!advice || (misreading == TOO_LARGE && reading->quantity == QUANTITY_PERCENT))
        advice = quantities[reading->quantity].advice;
    text = trim(text);
    if (is_empty(text))
        refuse(place, "%s is empty; %s", what, advice);
    refuse(place, "%s '%.*s' %s; %s", what, QUOTED(text), messages[misreading].cause, advice);
}

void notice_rounding(const struct reading *reading, struct place place, bool *told)
{
    if (reading->rounded && !*told)
        notice(place, "digits past the ninth decimal place are rounded off");
    *told = *told || reading->rounded;
}
