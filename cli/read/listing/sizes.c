#include "sizes.h"

#include "read/text/cursor.h"

static struct unit unit_of(struct text unit, bool in_thousands)
{
    struct unit found = BARE;
    read_unit(unit, QUANTITY_SIZE, &found);
    if (in_thousands && text_length(unit) == 1)
        for (; found.factor > 1; found.factor /= 1024)
            found.exponent += 3;
    return found;
}

/* A mark before the last three digits parts thousands, as bytes are whole, and ls rounds to one
 * place. But rclone writes 1.205Ki. No tool puts three digits after a decimal comma. */
static enum decimal_mark likely_mark(struct text number, bool is_whole)
{
    const char *mark = text_length(number) > 4 ? number.end - 4 : number.start;
    if (*mark == '.' && is_whole)
        return MARK_COMMA;
    return *mark == ',' ? MARK_POINT : MARK_UNKNOWN;
}

/* What the number's last digit is worth. */
static fixed last_place(struct text text, struct reading reading)
{
    struct number number = {0};
    fixed worth = 0;
    read_number(&text, &reading.notation, &number);
    number.digits = 1;
    scale_number(number, reading.unit, &worth, &reading.rounded);
    return MIN(worth, BYTES(INT64_MAX));
}

struct size read_size(const struct fields *fields, const struct reading *given, bool in_thousands,
                      struct place place)
{
    struct reading reading = *given;
    if (!is_empty(fields->unit))
        reading.unit = unit_of(fields->unit, in_thousands);
    bool in_bytes = reading.unit.factor == 1 && reading.unit.exponent == 0;
    if (!reading.notation.mark)
        reading.notation.mark = likely_mark(fields->number, in_bytes || !is_empty(fields->mode));
    struct size size = {require_quantity(fields->number, &reading, place, "size"), 0};
    if (!in_bytes)
        size.error = last_place(fields->number, reading);
    else if (size.bytes % FIXED_ONE != 0)
        refuse(place,
               "'%.*s' is not a whole number of bytes; if it is a size, give its unit, as in "
               "--unit size=MB",
               QUOTED(fields->number));
    return size;
}
