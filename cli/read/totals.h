/* Whether a row only sums up others, in a table or a listing. Three signs speak for that: its
 * label, its sum, and its place. A real row may have one by chance, so a total needs two. */
#ifndef MAKESPAN_TOTALS_H
#define MAKESPAN_TOTALS_H

#include "base/run.h"

enum total_label {
    SHEET_TOTAL = 1, /* Total or Sum, as a spreadsheet's last row is called */
    TOOL_TOTAL = 2,  /* what wc, du and spreadsheets write, in many languages */
    SUBTOTAL = 4,
    POSSIBLE_TOTAL = 8 /* All or Overall */
};

/* Whether the name is a label of one of these kinds. */
bool is_total_label(struct text name, unsigned labels);

/* `is_expected` says that the kind of input has a total in this place. */
static inline bool is_total(bool has_label, bool equals_sum, bool is_expected)
{
    return has_label + equals_sum + is_expected >= 2;
}

void notice_last_total(struct place place);

#endif
