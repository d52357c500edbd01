/* A path is a folder if another path lies under it. That leaves empty folders, which a listing
 * cannot show. If the path exists here, the file system says. If not, a name with no extension
 * and exactly a folder's own size is taken for one, with a notice.
 */
#include "folders.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "models/load.h"

struct node {
    fixed size;
    const char *path;
    uint64_t line;
    bool left_out;
};

static size_t node_count(const struct tree *tree)
{
    return tree->nodes.length / sizeof(struct node);
}

void tree_add(struct tree *tree, const struct row *row)
{
    require_room(node_count(tree), row->place);
    tree->file = row->place.file;
    struct node node = {.size = row->value[ROLE_SIZE], .line = row->place.line};
    buffer_add(&tree->nodes, &node, sizeof node);
    buffer_add(&tree->paths, row->name.start, text_length(row->name));
    buffer_add(&tree->paths, "", 1);
}

/* With the slash before all other bytes, what lies under a folder follows it at once. */
static int by_path(const void *a, const void *b)
{
    const char *first = (*(struct node *const *)a)->path,
               *second = (*(struct node *const *)b)->path;
    while (*first && *first == *second)
        first++, second++;
    return (*first == '/' ? 1 : 2 * (unsigned char)*first) -
           (*second == '/' ? 1 : 2 * (unsigned char)*second);
}

static bool lies_under(const struct node *node, const struct node *folder)
{
    size_t length = strlen(folder->path);
    return strncmp(node->path, folder->path, length) == 0 &&
           (node->path[length] == '/' || folder->path[length - 1] == '/');
}

/* Returns whether there are folders, and the least that one weighs beyond its files. */
static bool mark_folders(struct node *nodes, size_t count, fixed *own_size)
{
    struct node **sorted = allocate(count, sizeof(struct node *));
    for (size_t i = 0; i < count; i++)
        sorted[i] = &nodes[i];
    qsort(sorted, count, sizeof(struct node *), by_path);
    const struct node *folder = NULL;
    fixed contents = 0;
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        struct node *node = sorted[i];
        bool last = i + 1 == count;
        node->left_out =
            node->path[strlen(node->path) - 1] == '/' || (!last && lies_under(sorted[i + 1], node));
        found = found || node->left_out;
        folder = node->left_out ? node : folder;
        contents = node->left_out ? 0 : contents + node->size;
        if (folder && (last || !lies_under(sorted[i + 1], folder))) {
            if (folder->size >= contents)
                *own_size = MIN(*own_size, folder->size - contents);
            folder = NULL;
        }
    }
    release(sorted);
    return found;
}

static void mark_empty_folders(const struct tree *tree, struct node *nodes, fixed own_size)
{
    const struct node *first_guess = NULL;
    size_t guesses = 0;
    for (struct node *node = nodes; node < nodes + node_count(tree); node++) {
        struct stat status;
        if (node->left_out || (node->size != own_size && own_size != FIXED_MOST))
            continue;
        const char *slash = strrchr(node->path, '/');
        if (lstat(node->path, &status) == 0) {
            node->left_out = S_ISDIR(status.st_mode);
        } else if (node->size == own_size && own_size > 0 && slash && !strchr(slash, '.')) {
            node->left_out = true;
            first_guess = guesses++ ? first_guess : node;
        }
    }
    if (first_guess)
        notice(
            (struct place){tree->file, first_guess->line},
            "'%.60s' is taken for an empty folder, by its size (%zu in all); find -type f leaves "
            "no doubt",
            first_guess->path, guesses);
}

void tree_find_folders(struct tree *tree, bool from_du)
{
    struct node *nodes = (struct node *)tree->nodes.data;
    size_t count = node_count(tree);
    if (count == 0)
        return;
    const char *path = tree->paths.data;
    fixed sum = 0, own_size = FIXED_MOST;
    for (size_t i = 0; i < count; i++, path += strlen(path) + 1) {
        nodes[i].path = path;
        sum += nodes[i].size;
    }
    from_du = mark_folders(nodes, count, &own_size) || from_du;
    struct node *last = &nodes[count - 1];
    bool holds_the_rest = count > 1 && last->size == sum - last->size;
    if (strcmp(last->path, "total") == 0 && !last->left_out && (from_du || holds_the_rest)) {
        last->left_out = true;
        notice((struct place){tree->file, last->line}, "the last row is a total, and is left out");
    }
    if (from_du)
        mark_empty_folders(tree, nodes, own_size);
}

bool tree_next_file(const struct tree *tree, size_t *next, struct row *row)
{
    const struct node *nodes = (const struct node *)tree->nodes.data;
    while (*next < node_count(tree) && nodes[*next].left_out)
        ++*next;
    if (*next == node_count(tree))
        return false;
    const struct node *node = &nodes[(*next)++];
    row->place = (struct place){tree->file, node->line};
    row->name = text_of(node->path);
    row->value[ROLE_SIZE] = node->size;
    return true;
}
