#include "tree.h"

#include "base/input.h"
#include "read/text/cursor.h"

void tree_add(struct tree *tree, struct text path, struct size size, uint64_t line)
{
    require_room(entry_count(tree), (struct place){tree->file, line});
    struct entry entry = {.bytes = size.bytes,
                          .path = tree->paths.length,
                          .line = line,
                          .error = size.error > 0 ? (double)size.error : 0,
                          .parent = enter_parent(&tree->folders, path),
                          .is_folder = ends_with(path, '/')};
    buffer_add(&tree->entries, &entry, sizeof entry);
    buffer_add(&tree->paths, path.start, text_length(path));
    buffer_add(&tree->paths, "", 1);
}

static void add_entry(struct tree *tree, struct entry *entry)
{
    add_size(&tree->contents[entry->parent].sum, size_of(entry));
    tree->contents[entry->parent].count++;
    if (tree->is_remote && !entry->is_folder)
        return;
    struct text name = last_part(text_of(path_of(tree, entry)));
    uint32_t own = find_folder(&tree->folders, entry->parent, name);
    if (own != TOP) {
        tree->contents[own].entry = entry;
        entry->is_folder = entry->left_out = true;
    }
}

void tree_add_up(struct tree *tree)
{
    uint32_t count = folder_count(&tree->folders);
    struct contents *contents = tree->contents = allocate(count, sizeof *contents);
    for (size_t i = 0; i < entry_count(tree); i++)
        add_entry(tree, entry_at(tree, i));
    /* What lies in a folder that has no row counts as lying in the one above. */
    for (uint32_t index = count - 1; index > TOP; index--) {
        struct contents *above = &contents[folder_at(&tree->folders, index)->parent];
        if (!contents[index].entry) {
            add_size(&above->sum, contents[index].sum);
            above->count += contents[index].count;
        }
    }
    for (uint32_t index = TOP + 1; index < count; index++)
        contents[index].under_listed =
            contents[index].entry ||
            contents[folder_at(&tree->folders, index)->parent].under_listed;
}

bool has_extension(const char *path)
{
    struct text name = last_part(text_of(path));
    return !is_empty(name) && holds((struct text){name.start + 1, name.end}, '.');
}

void release_tree(struct tree *tree)
{
    release(tree->entries.data);
    release(tree->paths.data);
    release(tree->contents);
    release_folders(&tree->folders);
    *tree = (struct tree){0};
}
