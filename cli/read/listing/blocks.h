#ifndef MAKESPAN_BLOCKS_H
#define MAKESPAN_BLOCKS_H

#include "tree.h"

/* Refuses numbers that are blocks, not bytes. The tree must have been added up. */
void check_unit(const struct tree *tree);

#endif
