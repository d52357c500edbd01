/* The sets of plans that a search has made by splitting groups, and which it has yet to look at. */
#ifndef MAKESPAN_FLEET_TREE_H
#define MAKESPAN_FLEET_TREE_H

#include "groups.h"

/* Either at least so many of a group's machines take at least so many tasks, or fewer do. */
struct question {
    size_t group;
    uint64_t machines, tasks;
};

struct tree {
    struct vector nodes, open; /* the open ones are a heap, with the least bound on top */
    struct vector path;        /* from the current node up to the root */
    size_t root_corners;
};

/* Those that return bool return false if memory runs out. */

/* Begins again, with the groups as they are now for the root, which is the current node. */
void ms_tree_begin(struct tree *tree, const struct groups *groups);
void ms_tree_free(struct tree *tree);

/* Opens a node for each answer, under the current one. No plan in them costs less than `bound`. */
bool ms_tree_split(struct tree *tree, struct question question, uint128 bound);

/* The least bound of an open node, or the largest number if there is none. */
uint128 ms_tree_bound(const struct tree *tree);

/* Makes the open node with the least bound the current one, and gives the groups its ranges. */
bool ms_tree_advance(struct tree *tree, struct groups *groups);

#endif
