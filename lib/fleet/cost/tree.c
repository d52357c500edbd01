/* A node holds only the answer that made it. Its groups are made again from the root's, by the
 * answers on its path. Each answer narrows one group and adds one, and is easily undone.
 */
#include "tree.h"

#include <stdlib.h>

#include "heap.h"

#define ROOT SIZE_MAX

struct node {
    struct question question;
    size_t parent;
    bool answer;
};

struct opening {
    uint128 bound;
    size_t node;
};

struct step {
    size_t node;
    struct group before;
};

void ms_tree_begin(struct tree *tree, const struct groups *groups)
{
    tree->nodes.length = tree->open.length = tree->path.length = 0;
    tree->root_corners = groups->corners.length;
}

void ms_tree_free(struct tree *tree)
{
    free(tree->nodes.data);
    free(tree->open.data);
    free(tree->path.data);
}

/* Of equal bounds the newest comes first, so that the search goes deep where it learns nothing. */
static bool comes_before(struct opening a, struct opening b)
{
    return a.bound != b.bound ? a.bound < b.bound : a.node > b.node;
}

DEFINE_HEAP(struct opening, comes_before)

bool ms_tree_split(struct tree *tree, struct question question, uint128 bound)
{
    if (!ms_reserve(&tree->nodes, 2, sizeof(struct node)) ||
        !ms_reserve(&tree->open, 2, sizeof(struct opening)))
        return false;
    struct node *nodes = tree->nodes.data;
    size_t parent = tree->path.length > 0 ? ((struct step *)tree->path.data)->node : ROOT;
    for (int answer = 0; answer < 2; answer++) {
        heap_push(tree->open.data, tree->open.length++,
                  (struct opening){bound, tree->nodes.length});
        nodes[tree->nodes.length++] = (struct node){question, parent, answer};
    }
    return true;
}

uint128 ms_tree_bound(const struct tree *tree)
{
    return tree->open.length > 0 ? ((struct opening *)tree->open.data)->bound : ~(uint128)0;
}

static void return_to_root(struct tree *tree, struct groups *groups)
{
    const struct node *nodes = tree->nodes.data;
    const struct step *path = tree->path.data;
    struct group *list = groups->list.data;
    for (size_t i = 0; i < tree->path.length; i++)
        list[nodes[path[i].node].question.group] = path[i].before;
    groups->list.length -= tree->path.length;
    groups->corners.length = tree->root_corners;
    tree->path.length = 0;
}

/* The machines whose range the answer narrows become a group of their own. */
static bool apply(const struct node *node, struct groups *groups, struct group *before)
{
    struct question question = node->question;
    struct group *added = ms_append(&groups->list, sizeof *added);
    if (!added)
        return false;
    struct group *group = (struct group *)groups->list.data + question.group;
    *before = *added = *group;
    if (node->answer) {
        added->count = question.machines;
        added->low = question.tasks;
    } else {
        added->count -= question.machines - 1;
        added->high = question.tasks - 1;
    }
    group->count -= added->count;
    return ms_find_corners(groups, added);
}

bool ms_tree_advance(struct tree *tree, struct groups *groups)
{
    const struct node *nodes = tree->nodes.data;
    return_to_root(tree, groups);
    for (size_t node = heap_pop(tree->open.data, tree->open.length--).node; node != ROOT;
         node = nodes[node].parent) {
        struct step *step = ms_append(&tree->path, sizeof *step);
        if (!step)
            return false;
        step->node = node;
    }
    struct step *path = tree->path.data;
    for (size_t i = tree->path.length; i-- > 0;)
        if (!apply(&nodes[path[i].node], groups, &path[i].before))
            return false;
    return true;
}
