/* A folder with nothing listed in it looks like a file. If the path exists here, the file system
 * says which it is. If not, a name with no extension and exactly the size that the other folders
 * show for an empty one is taken for one. A larger folder stays, to stand for its files. */
#include "leaves.h"

#include "disk.h"
#include "read/text/cursor.h"

enum { PATHS_TRIED = 32 };

enum leaf { PLAIN_FILE, EMPTY, SEEMS_EMPTY, FULL };

struct evidence {
    fixed empty_size; /* of an empty folder, or FIXED_MOST */
    bool size_tells, paths_are_here;
};

/* Spares a long listing from another machine a look for each of its paths. */
static bool paths_are_here(const struct tree *tree)
{
    size_t step = entry_count(tree) / PATHS_TRIED + 1;
    for (size_t i = 0; i < entry_count(tree) && !tree->is_remote; i += step)
        if (look_up(path_of(tree, entry_at(tree, i))).presence != ABSENT)
            return true;
    return false;
}

/* Where sizes are rounded up to pages, every small file is as large as a folder. */
static bool size_tells(const struct tree *tree, fixed empty_size)
{
    for (size_t i = 0; i < entry_count(tree) && tree->has_unit; i++) {
        const struct entry *entry = entry_at(tree, i);
        if (entry->bytes == empty_size && has_extension(path_of(tree, entry)))
            return false;
    }
    return empty_size > 0;
}

/* wc gives a folder the size 0, and so do later versions of du -b. */
static bool matches_size(const struct entry *entry, fixed empty_size)
{
    return entry->bytes == 0 || sizes_agree(size_of(entry), (struct size){empty_size, 0});
}

static enum leaf classify_leaf(const struct tree *tree, const struct entry *entry,
                               const struct evidence *evidence)
{
    const char *path = path_of(tree, entry);
    bool has_empty_size = entry->bytes == evidence->empty_size;
    bool looks_empty = has_empty_size || matches_size(entry, BYTES(FOLDER_BYTES));
    struct on_disk found = {.presence = ABSENT};
    if (evidence->paths_are_here && (looks_empty || !has_extension(path)))
        found = look_up(path);
    if (found.presence == FOLDER_HERE)
        return has_empty_size || matches_size(entry, found.bytes) ||
                       matches_size(entry, found.bytes_used)
                   ? EMPTY
                   : FULL;
    if (entry->is_folder)
        return looks_empty ? EMPTY : FULL;
    bool guesses = has_empty_size && evidence->size_tells && found.presence == ABSENT;
    return guesses && entry->parent != TOP && !holds(last_part(text_of(path)), '.') ? SEEMS_EMPTY
                                                                                    : PLAIN_FILE;
}

void classify_leaves(struct tree *tree, fixed empty_size)
{
    struct evidence evidence = {empty_size, size_tells(tree, empty_size), paths_are_here(tree)};
    struct tally tallies[FULL + 1] = {0};
    for (size_t i = 0; i < entry_count(tree); i++) {
        struct entry *entry = entry_at(tree, i);
        if (entry->left_out)
            continue;
        enum leaf kind = classify_leaf(tree, entry, &evidence);
        entry->left_out = kind == EMPTY || kind == SEEMS_EMPTY;
        count_entry(&tallies[kind], entry);
    }
    struct tally guessed = tallies[SEEMS_EMPTY], full = tallies[FULL];
    if (guessed.count > 0)
        notice(place_of(tree, guessed.first),
               "'%.60s' is taken for an empty folder, by its size%s; find -type f leaves no doubt",
               path_of(tree, guessed.first), and_more(guessed.count).text);
    if (full.count > 0)
        notice(place_of(tree, full.first),
               "the folder '%.60s' is planned as one file%s; list every file with %s",
               path_of(tree, full.first), and_more(full.count).text, tree->recursive_command);
}
