/* The entries of logs, and the numbers in them. */
#include "base/quantity.h"
#include "kinds.h"

bool next_log_entry(struct json_reader *reader, const char *keys, struct buffer *values,
                    size_t count)
{
    struct json_event event;
    do
        event = json_next(reader);
    while (event.kind != JSON_OBJECT && event.kind != JSON_END);
    if (event.kind == JSON_END)
        return false;
    json_read_members(reader, keys, values, count);
    return true;
}

double log_number(struct text text)
{
    struct reading reading = {
        .quantity = QUANTITY_FACTOR, .unit = BARE, .notation.mark = MARK_POINT};
    fixed value;
    return read_quantity(text, &reading, &value) ? -1 : to_double(value);
}
