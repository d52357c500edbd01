/* A row is a folder if another lies under it. In du's listing, a folder's size is that of its
 * contents and its own small size, so one that is larger holds files that are not listed. */
#include "classify.h"

#include "blocks.h"
#include "disk.h"
#include "leaves.h"
#include "subtotals.h"

/* A folder's own size is its table of names. Some disks give that whole pages, and keep those
 * that are no longer needed. */
enum { BYTES_PER_NAME = 160, SPARE_BYTES = 8 * FOLDER_BYTES };

/* find gives each folder its own size alone. */
static bool folders_add_up(const struct tree *tree)
{
    bool found = false;
    for (uint32_t index = TOP + 1; index < folder_count(&tree->folders); index++) {
        const struct contents *contents = &tree->contents[index];
        if (!contents->entry)
            continue;
        struct size size = size_of(contents->entry);
        if (size.bytes + size.error + contents->sum.error + BYTES(contents->count) <
            contents->sum.bytes)
            return false;
        found = found || size.bytes != BYTES(FOLDER_BYTES) || contents->sum.bytes == 0;
    }
    return found;
}

static fixed own_size(const struct tree *tree, const struct contents *contents)
{
    fixed size = contents->entry->bytes;
    return tree->is_du ? size - MIN(size, contents->sum.bytes) : size;
}

/* The size of an empty folder, as far as the others show it; or FIXED_MOST. */
static fixed empty_folder_size(const struct tree *tree)
{
    fixed least = FIXED_MOST;
    for (uint32_t index = TOP + 1; index < folder_count(&tree->folders); index++) {
        const struct contents *contents = &tree->contents[index];
        if (contents->entry && (!tree->is_du || contents->entry->bytes >= contents->sum.bytes))
            least = MIN(least, own_size(tree, contents));
    }
    return least <= BYTES(SPARE_BYTES) ? least : FIXED_MOST;
}

static bool holds_more(const struct tree *tree, const struct contents *contents)
{
    fixed own_bytes = own_size(tree, contents);
    fixed error = size_of(contents->entry).error + contents->sum.error;
    fixed table = BYTES((contents->count + 1) * BYTES_PER_NAME);
    if (error > 0 || own_bytes % BYTES(FOLDER_BYTES) == 0)
        return own_bytes > error + table + BYTES(SPARE_BYTES);
    return own_bytes > table;
}

static void notice_larger_folders(const struct tree *tree)
{
    struct tally larger = {0};
    fixed unlisted = 0;
    for (uint32_t index = TOP + 1; index < folder_count(&tree->folders); index++) {
        const struct contents *contents = &tree->contents[index];
        if (contents->entry && holds_more(tree, contents)) {
            count_entry(&larger, contents->entry);
            unlisted += own_size(tree, contents);
        }
    }
    if (larger.count > 0)
        notice(place_of(tree, larger.first),
               "the folder '%.60s' is larger than what is listed in it%s, so the plan lacks %s; "
               "list every file with %s",
               path_of(tree, larger.first), and_more(larger.count).text, human_size(unlisted).text,
               tree->recursive_command);
}

/* du never indents, so a space may have been put there by hand, and would hide a folder. */
static void notice_indent(const struct tree *tree)
{
    for (size_t i = 0; i < entry_count(tree); i++) {
        const struct entry *entry = entry_at(tree, i);
        if (*path_of(tree, entry) != ' ' || entry->left_out)
            continue;
        if (look_up(path_of(tree, entry)).presence == ABSENT)
            notice(place_of(tree, entry),
                   "the name '%.60s' is read with the space before it; if that is no part of it, "
                   "remove it",
                   path_of(tree, entry));
        return;
    }
}

void classify_entries(struct tree *tree)
{
    if (entry_count(tree) == 0)
        return;
    tree_add_up(tree);
    tree->is_du = folders_add_up(tree);
    if (!tree->has_unit)
        check_unit(tree);
    leave_out_totals(tree);
    notice_larger_folders(tree);
    if (tree->may_be_du)
        notice_indent(tree);
    classify_leaves(tree, empty_folder_size(tree));
}
