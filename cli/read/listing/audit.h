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

#endif
