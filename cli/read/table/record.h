/* Lines as records of cells. */
#ifndef MAKESPAN_RECORD_H
#define MAKESPAN_RECORD_H

#include "read/text/lines.h"

enum { MOST_COLUMNS = 16384 };

/* Delimiters besides real characters. */
enum { ONE_COLUMN = '\n', WIDE_GAPS = '\r', ANY_GAPS = ' ' };

struct record {
    struct place place;
    struct buffer text, ends; /* the cells one after another, and a size_t for each one's end */
    size_t cells;             /* up to the last that is not empty */
    bool delimited;           /* it has a delimiter, if only before empty cells */
    bool begins_with_hash;
    const char *flaw; /* why it cannot be trusted, or NULL */
};

/* Splits a line. If `lines` is not NULL, a quoted cell may go on in its next lines. */
void split_record(struct record *record, struct text line, char delimiter, struct lines *lines);

/* Without quotes or the spaces round it; empty past the last. */
static inline struct text cell_at(const struct record *record, size_t index)
{
    const size_t *ends = (const size_t *)record->ends.data;
    if (index >= record->cells)
        return text_of("");
    return (struct text){record->text.data + (index > 0 ? ends[index - 1] : 0),
                         record->text.data + ends[index]};
}

#endif
