/* Arithmetic tells a listing's files from its folders and totals, and shows what it lacks. */
#ifndef MAKESPAN_CLASSIFY_H
#define MAKESPAN_CLASSIFY_H

#include "tree.h"

/* Leaves out all that is not a file, with a notice where there is doubt. */
void classify_entries(struct tree *tree);

#endif
