/* A best-first search tree. A node holds only the branch that made it. Its groups are made again
 * from the root's, by the branches on its path. Each narrows one group and adds one, and is easily
 * undone. */
#include "tree.h"

#include <stdlib.h>

#include "heap.h"

#define ROOT SIZE_MAX

struct node {
    struct branch branch;
    size_t parent;
    bool up;
};

struct open_node {
    uint128 bound;
    size_t node;
};

struct undo {
    size_t node;
    struct group before;
};

void ms_tree_begin(struct tree *tree, const struct groups *groups)
{
    tree->nodes.length = tree->open.length = tree->path.length = 0;
    tree->root_vertices = groups->vertices.length;
}

void ms_tree_free(struct tree *tree)
{
    free(tree->nodes.data);
    free(tree->open.data);
    free(tree->path.data);
}

/* Of equal bounds the newest comes first, so that the search goes deep where it learns nothing. */
static bool comes_before(struct open_node a, struct open_node b)
{
    return a.bound != b.bound ? a.bound < b.bound : a.node > b.node;
}

DEFINE_HEAP(struct open_node, comes_before)

bool ms_tree_branch(struct tree *tree, struct branch branch, uint128 bound)
{
    if (!ms_reserve(&tree->nodes, 2, sizeof(struct node)) ||
        !ms_reserve(&tree->open, 2, sizeof(struct open_node)))
        return false;
    struct node *nodes = tree->nodes.data;
    size_t parent = tree->path.length > 0 ? ((struct undo *)tree->path.data)->node : ROOT;
    for (int up = 0; up < 2; up++) {
        heap_push(tree->open.data, tree->open.length++,
                  (struct open_node){bound, tree->nodes.length});
        nodes[tree->nodes.length++] = (struct node){branch, parent, up};
    }
    return true;
}

uint128 ms_tree_bound(const struct tree *tree)
{
    return tree->open.length > 0 ? ((struct open_node *)tree->open.data)->bound : ~(uint128)0;
}

static void return_to_root(struct tree *tree, struct groups *groups)
{
    const struct node *nodes = tree->nodes.data;
    const struct undo *path = tree->path.data;
    struct group *list = groups->list.data;
    for (size_t i = 0; i < tree->path.length; i++)
        list[nodes[path[i].node].branch.group] = path[i].before;
    groups->list.length -= tree->path.length;
    groups->vertices.length = tree->root_vertices;
    tree->path.length = 0;
}

/* The machines whose range the branch narrows become a group of their own. */
static bool apply(const struct node *node, struct groups *groups, struct group *before)
{
    struct branch branch = node->branch;
    struct group *added = ms_append(&groups->list, sizeof *added);
    if (!added)
        return false;
    struct group *group = (struct group *)groups->list.data + branch.group;
    *before = *added = *group;
    if (node->up) {
        added->count = branch.machines;
        added->low = branch.tasks;
    } else {
        added->count -= branch.machines - 1;
        added->high = branch.tasks - 1;
    }
    group->count -= added->count;
    return ms_find_vertices(groups, added);
}

bool ms_tree_next_node(struct tree *tree, struct groups *groups)
{
    const struct node *nodes = tree->nodes.data;
    return_to_root(tree, groups);
    for (size_t node = heap_pop(tree->open.data, tree->open.length--).node; node != ROOT;
         node = nodes[node].parent) {
        struct undo *undo = ms_append(&tree->path, sizeof *undo);
        if (!undo)
            return false;
        undo->node = node;
    }
    struct undo *path = tree->path.data;
    for (size_t i = tree->path.length; i-- > 0;)
        if (!apply(&nodes[path[i].node], groups, &path[i].before))
            return false;
    return true;
}
