/* Arithmetic tells a listing's files from its folders and totals, and shows what it lacks. */
#ifndef MAKESPAN_AUDIT_H
#define MAKESPAN_AUDIT_H

#include "ledger.h"

enum { FOLDER_BYTES = 4096 }; /* what a small folder itself weighs on the commonest disks */

/* Leaves out all that is not a file, with a notice where there is doubt. */
void audit(struct ledger *ledger);

/* Its parts, for a ledger that has been added up. */
void leave_out_totals(struct ledger *ledger);

/* Refuses numbers that are blocks, not bytes. */
void check_unit(const struct ledger *ledger);

/* `weight` is that of an empty folder, or FIXED_MOST if the listing does not show it. */
void settle_childless(struct ledger *ledger, fixed weight);

/* Rows of one kind, for a notice that names the first. */
struct tally {
    const struct entry *first;
    size_t count;
};

static inline void count_entry(struct tally *tally, const struct entry *entry)
{
    tally->first = tally->count++ == 0 ? entry : tally->first;
}

#endif
