/* A folder with nothing listed in it looks like a file. If the path exists here, the file system
 * says which it is. If not, a name with no extension and exactly the weight that the other folders
 * show is taken for an empty one. A folder that weighs more stays, to stand for its files. */
#include "audit.h"
#include "disk.h"
#include "read/text/cursor.h"

enum { PATHS_TRIED = 32 };

enum verdict { STAYS, EMPTY, SEEMS_EMPTY, FULL };

struct evidence {
    fixed weight; /* of an empty folder, or FIXED_MOST */
    bool weight_tells, paths_are_here;
};

/* Spares a long listing from another machine a look for each of its paths. */
static bool paths_are_here(const struct ledger *ledger)
{
    size_t step = entry_count(ledger) / PATHS_TRIED + 1;
    for (size_t i = 0; i < entry_count(ledger) && !ledger->is_remote; i += step)
        if (look_up(path_of(ledger, entry_at(ledger, i))).presence != ABSENT)
            return true;
    return false;
}

/* Where sizes are rounded up to pages, every small file weighs as much as a folder. */
static bool weight_tells(const struct ledger *ledger, fixed weight)
{
    for (size_t i = 0; i < entry_count(ledger) && ledger->has_unit; i++) {
        const struct entry *entry = entry_at(ledger, i);
        if (entry->bytes == weight && has_extension(path_of(ledger, entry)))
            return false;
    }
    return weight > 0;
}

/* wc gives a folder the size 0, and so do later versions of du -b. */
static bool weighs_as(const struct entry *entry, fixed weight)
{
    return entry->bytes == 0 || sizes_agree(size_of(entry), (struct size){weight, 0});
}

static enum verdict judge(const struct ledger *ledger, const struct entry *entry,
                          const struct evidence *evidence)
{
    const char *path = path_of(ledger, entry);
    bool has_weight = entry->bytes == evidence->weight;
    bool looks_empty = has_weight || weighs_as(entry, BYTES(FOLDER_BYTES));
    struct on_disk found = {.presence = ABSENT};
    if (evidence->paths_are_here && (looks_empty || !has_extension(path)))
        found = look_up(path);
    if (found.presence == FOLDER_HERE)
        return has_weight || weighs_as(entry, found.bytes) || weighs_as(entry, found.bytes_used)
                   ? EMPTY
                   : FULL;
    if (entry->is_folder)
        return looks_empty ? EMPTY : FULL;
    bool guesses = has_weight && evidence->weight_tells && found.presence == ABSENT;
    return guesses && entry->parent != TOP && !holds(last_part(text_of(path)), '.') ? SEEMS_EMPTY
                                                                                    : STAYS;
}

void settle_childless(struct ledger *ledger, fixed weight)
{
    struct evidence evidence = {weight, weight_tells(ledger, weight), paths_are_here(ledger)};
    struct tally tallies[FULL + 1] = {0};
    for (size_t i = 0; i < entry_count(ledger); i++) {
        struct entry *entry = entry_at(ledger, i);
        if (entry->left_out)
            continue;
        enum verdict verdict = judge(ledger, entry, &evidence);
        entry->left_out = verdict == EMPTY || verdict == SEEMS_EMPTY;
        count_entry(&tallies[verdict], entry);
    }
    struct tally guessed = tallies[SEEMS_EMPTY], full = tallies[FULL];
    if (guessed.count > 0)
        notice(place_of(ledger, guessed.first),
               "'%.60s' is taken for an empty folder, by its size%s; find -type f leaves no doubt",
               path_of(ledger, guessed.first), and_more(guessed.count).text);
    if (full.count > 0)
        notice(place_of(ledger, full.first),
               "the folder '%.60s' is planned as one file%s; list every file with %s",
               path_of(ledger, full.first), and_more(full.count).text, ledger->deeper);
}
