/* Rows that only sum up the others. A name and a sum together settle it, and so does the name Total
 * on the last row. Either alone is worth a notice, as a real row may have both by chance. */
#ifndef MAKESPAN_TABLE_TOTALS_H
#define MAKESPAN_TABLE_TOTALS_H

#include "columns.h"

struct totals {
    fixed sum[ROLE_COUNT];
    uint64_t rows;
    bool told;
};

/* Whether the last record is a total, or a count of rows, by its name alone. */
bool is_footer(const struct columns *columns, const struct record *record);

/* Adds a row to the sums, or returns false for a last row that is their total. */
bool audit_row(struct totals *totals, const struct reader *reader, const struct record *record,
               const struct row *row, bool is_last);

#endif
