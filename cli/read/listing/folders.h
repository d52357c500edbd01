/* du lists folders and a total just as it lists files. This tells them apart. */
#ifndef MAKESPAN_FOLDERS_H
#define MAKESPAN_FOLDERS_H

#include "read/reader.h"

struct tree {
    const char *file;
    struct buffer paths, nodes;
};

void tree_add(struct tree *tree, const struct row *row);

/* `from_du` is false if the listing may be find's, which has no folders. */
void tree_find_folders(struct tree *tree, bool from_du);

bool tree_next_file(const struct tree *tree, size_t *next, struct row *row);

#endif
