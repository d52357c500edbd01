/* A table's last row, if it only sums up or counts the others. */
#ifndef MAKESPAN_TABLE_FOOTER_H
#define MAKESPAN_TABLE_FOOTER_H

#include "columns.h"

struct totals {
    fixed sum[ROLE_COUNT];
    uint64_t rows;
    bool told;
};

/* Whether the last record is a total, or a count of rows, by its name alone. */
bool is_footer(const struct columns *columns, const struct record *record);

/* Whether the row is the last, and the total of those before it. A doubt brings a notice. */
bool is_total_row(struct totals *totals, const struct reader *reader, const struct record *record,
                  const struct row *row, bool is_last);

#endif
