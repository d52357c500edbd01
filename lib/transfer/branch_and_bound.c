/* Depth-first branch and bound over the orders of a queue.
 *
 * A node is the beginning of an order. Equal files are alike, and the first files all start at
 * once, so among those only one arrangement is tried. A node is pruned if its bound is later than
 * the incumbent by more than the two simulations can be wrong. Each leaf left is timed exactly.
 */
#include <stdlib.h>
#include <string.h>

#include "orders.h"

enum { FILES_OF_WORK_PER_NODE = 3 };

struct node {
    struct simulation *simulation; /* before this node's file starts */
    int64_t unstarted;             /* the ticks alone of it and all later files */
    size_t next;                   /* the next of `files` to try here */
};

struct order_tree {
    struct search *search;
    size_t count, depth;
    struct keyed files[MOST_FILES_IN_TREE], order[MOST_FILES_IN_TREE];
    bool is_started[MOST_FILES_IN_TREE], is_like_last[MOST_FILES_IN_TREE];
    struct node nodes[MOST_FILES_IN_TREE + 1];
};

static bool are_alike(const struct file *a, const struct file *b)
{
    return a->size == b->size && a->billionths == b->billionths && a->share_left == b->share_left;
}

struct order_tree *ms_order_tree_new(struct search *search)
{
    const struct file *rows = search->problem->rows.data;
    struct order_tree *tree = calloc(1, sizeof *tree);
    if (!tree)
        return NULL;
    struct keyed *files = tree->files;
    tree->search = search;
    tree->count = search->incumbent->count;
    memcpy(files, search->incumbent->files, tree->count * sizeof *files);
    bool made = ms_sort(files, tree->count);
    for (size_t i = 0; i < tree->count; i++) {
        tree->is_like_last[i] =
            i > 0 && are_alike(&rows[files[i].index], &rows[files[i - 1].index]);
        tree->nodes[0].unstarted += (int64_t)files[i].key;
    }
    for (size_t i = 0; i <= tree->count && made; i++) {
        tree->nodes[i].simulation = ms_simulation_new(&search->ticks);
        made = tree->nodes[i].simulation;
    }
    if (made)
        return tree;
    ms_order_tree_free(tree);
    return NULL;
}

void ms_order_tree_free(struct order_tree *tree)
{
    for (size_t i = 0; tree && i <= tree->count; i++)
        free(tree->nodes[i].simulation);
    free(tree);
}

/* Moves the node on to a file that may start, and returns false if there is none. */
static bool find_next(const struct order_tree *tree, struct node *node)
{
    for (; node->next < tree->count; node->next++) {
        size_t file = node->next;
        if (!tree->is_started[file] && (!tree->is_like_last[file] || tree->is_started[file - 1]))
            return true;
    }
    return false;
}

/* Starts the node's next file, and returns a time before which no order that begins so can end. */
static int64_t start_next(struct order_tree *tree, struct node *node)
{
    const struct keyed *file = &tree->files[node->next++];
    size_t later = tree->count - tree->depth - 1;
    tree->order[tree->depth] = *file;
    ms_simulation_copy(node[1].simulation, node->simulation);
    ms_simulation_start(node[1].simulation, file, 1);
    node[1].unstarted = node->unstarted - (int64_t)file->key;
    node[1].next = tree->depth + 1 < tree->search->ticks.slots ? node->next : 0;
    return later > 0 ? ms_simulation_bound(node[1].simulation, later, node[1].unstarted)
                     : ms_simulation_finish(node[1].simulation);
}

bool ms_branch_and_bound(struct order_tree *tree, uint64_t work)
{
    struct search *search = tree->search;
    struct queue order = {tree->order, tree->count, search->ticks.slots, 0};
    int64_t error = ms_ticks_error(&search->ticks, tree->count);
    int64_t best = ms_simulate(search->simulation, search->incumbent);
    uint64_t end = search->effort.work + work;
    while (search->effort.work < end &&
           ms_spend(&search->effort, FILES_OF_WORK_PER_NODE * search->ticks.work_per_file)) {
        struct node *node = &tree->nodes[tree->depth];
        if (!find_next(tree, node)) {
            if (tree->depth == 0)
                return true;
            tree->is_started[tree->nodes[--tree->depth].next - 1] = false;
            continue;
        }
        int64_t bound = start_next(tree, node);
        if ((bound - best) / 2 > error)
            continue;
        if (tree->depth + 1 < tree->count) {
            tree->is_started[node->next - 1] = true;
            tree->depth++;
        } else if (ms_try_order(search, &order)) {
            best = bound;
        }
    }
    return false;
}
