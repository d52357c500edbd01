#include "input.h"

void keep_name(struct input *input, struct text name)
{
    buffer_add(&input->names, name.start, text_length(name));
    buffer_add(&input->name_ends, &input->names.length, sizeof input->names.length);
}

struct text row_name(const struct input *input, uint64_t row)
{
    const size_t *ends = (const size_t *)input->name_ends.data;
    if (row < 1 || row > input->name_ends.length / sizeof *ends)
        return text_of("");
    row = input->order ? input->order[row - 1] + 1 : row;
    return (struct text){input->names.data + (row > 1 ? ends[row - 2] : 0),
                         input->names.data + ends[row - 1]};
}

void require_room(uint64_t held, struct place place)
{
    if (held >= MOST_ROWS_HELD)
        refuse(place,
               "there are more than the limit of %d rows held in memory; split the input, use a "
               "count column, or try --summary",
               MOST_ROWS_HELD);
}
