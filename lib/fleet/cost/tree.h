/* The nodes of the branch and bound, and which of them are still open. */
#ifndef MAKESPAN_FLEET_TREE_H
#define MAKESPAN_FLEET_TREE_H

#include "hull.h"

/* Up, at least so many of a group's machines take at least so many tasks. Down, fewer do. */
struct branch {
    size_t group;
    uint64_t machines, tasks;
};

struct tree {
    struct vector nodes, open; /* the open ones are a heap, with the least bound on top */
    struct vector path;        /* from the current node up to the root */
    size_t root_vertices;
};

/* Those that return bool return false if memory runs out. */

/* Begins again, with the groups as they are now for the root, which is the current node. */
void ms_tree_begin(struct tree *tree, const struct groups *groups);
void ms_tree_free(struct tree *tree);

/* Opens both children of the current node. No plan in them costs less than `bound`. */
bool ms_tree_branch(struct tree *tree, struct branch branch, uint128 bound);

/* The least bound of an open node, or the largest number if there is none. */
uint128 ms_tree_bound(const struct tree *tree);

/* Makes the open node with the least bound the current one, and gives the groups its ranges. */
bool ms_tree_next_node(struct tree *tree, struct groups *groups);

#endif
