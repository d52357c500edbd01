/* Lines as records of cells. */
#ifndef MAKESPAN_RECORD_H
#define MAKESPAN_RECORD_H

#include "read/text/lines.h"

enum { MOST_COLUMNS = 16384 };

/* Delimiters besides real characters. */
enum { ONE_COLUMN = '\n', WIDE_GAPS = '\r', ANY_GAPS = ' ' };

struct cell {
    size_t start, end; /* in the record's text */
    bool is_exact;     /* it is a number of JSON, whose point is always decimal */
};

struct record {
    struct place place;
    struct buffer text, bounds;
    size_t cells; /* up to the last that is not empty */
    bool begins_with_hash;
    const char *flaw; /* why it cannot be trusted, or NULL */
};

/* How far a quoted cell may reach. */
enum reach { REACH_CELL, REACH_LINE, REACH_FILE };

/* Splits a line. Only with REACH_FILE are more of the lines taken. */
void split_record(struct record *record, struct text line, char delimiter, enum reach reach,
                  struct lines *lines);

/* The same, faster, for a line with no quotes and a delimiter that is no gap. */
void split_unquoted(struct record *record, struct text line, char delimiter);

/* Splits a line where the runs of dashes in a rule such as "----  --" stand. */
void split_by_rule(struct record *record, struct text line, struct text rule);

/* Whether the line is only for the eye, as |---|---| is. */
bool is_rule(struct text line);

static inline bool is_gap(char delimiter)
{
    return delimiter == ANY_GAPS || delimiter == WIDE_GAPS;
}

static inline void clear_record(struct record *record)
{
    record->text.length = record->bounds.length = record->cells = 0;
    record->begins_with_hash = false;
    record->flaw = NULL;
}

static inline void release_record(struct record *record)
{
    release(record->text.data);
    release(record->bounds.data);
}

/* All the cells, with empty ones at the end. */
static inline size_t cell_count(const struct record *record)
{
    return record->bounds.length / sizeof(struct cell);
}

static inline struct cell *bounds_at(const struct record *record, size_t index)
{
    return (struct cell *)record->bounds.data + index;
}

/* Makes this part of the record's text the next cell. */
static inline void mark_cell(struct record *record, size_t start, size_t end)
{
    struct cell *cell = buffer_extend(&record->bounds, sizeof *cell);
    *cell = (struct cell){start, end, false};
    if (end > start)
        record->cells = cell_count(record);
}

static inline void add_cell(struct record *record, struct text text)
{
    size_t start = record->text.length;
    buffer_add(&record->text, text.start, text_length(text));
    mark_cell(record, start, record->text.length);
}

/* Without quotes or the spaces round it; empty past the last. */
static inline struct text cell_at(const struct record *record, size_t index)
{
    if (index >= record->cells)
        return text_of("");
    const struct cell *cell = bounds_at(record, index);
    return (struct text){record->text.data + cell->start, record->text.data + cell->end};
}

#endif
