#ifndef MAKESPAN_LEAVES_H
#define MAKESPAN_LEAVES_H

#include "tree.h"

/* `empty_size` is that of an empty folder, or FIXED_MOST if the listing does not show it. */
void classify_leaves(struct tree *tree, fixed empty_size);

#endif
