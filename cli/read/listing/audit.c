/* A row is a folder if another lies under it. In du's listing, a folder's size is that of its
 * contents and its own small weight, so one that is larger holds files that are not listed.
 *
 * That leaves the folders with nothing listed in them. If the path exists here, the file system
 * says. If not, a name with no extension and exactly a folder's own weight is taken for one. */
#include "audit.h"

#include <sys/stat.h>

#include "base/human.h"
#include "shapes.h"

/* A folder's own weight is its table of names, which grows by pages and may not shrink. */
enum { BYTES_PER_NAME = 512, SPARE_PAGES = 8, PATHS_TRIED = 32 };

/* Counts rows of one kind, for a notice that names the first. */
struct tally {
    const struct entry *first;
    size_t count;
};

static void count_entry(struct tally *tally, const struct entry *entry)
{
    tally->first = tally->count++ == 0 ? entry : tally->first;
}

static struct phrase in_all(struct tally tally)
{
    return tally.count > 1 ? phrase(" (%s in all)", counted(tally.count, "", "such").text)
                           : phrase("%s", "");
}

/* find gives each folder its own weight alone. */
static bool folders_add_up(const struct ledger *ledger)
{
    bool found = false;
    for (uint32_t index = TOP + 1; index < folder_count(&ledger->folders); index++) {
        const struct contents *contents = &ledger->contents[index];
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

static fixed own_weight(const struct ledger *ledger, const struct contents *contents)
{
    fixed size = contents->entry->bytes;
    return ledger->is_du ? size - MIN(size, contents->sum.bytes) : size;
}

/* The weight of an empty folder, as far as the others show it; or FIXED_MOST. */
static fixed least_weight(const struct ledger *ledger)
{
    fixed least = FIXED_MOST;
    for (uint32_t index = TOP + 1; index < folder_count(&ledger->folders); index++) {
        const struct contents *contents = &ledger->contents[index];
        if (contents->entry && (!ledger->is_du || contents->entry->bytes >= contents->sum.bytes))
            least = MIN(least, own_weight(ledger, contents));
    }
    return least <= BYTES(SPARE_PAGES * FOLDER_BYTES) ? least : FIXED_MOST;
}

static bool holds_more(const struct ledger *ledger, const struct contents *contents)
{
    fixed weight = own_weight(ledger, contents);
    fixed error = size_of(contents->entry).error + contents->sum.error;
    fixed table = BYTES(contents->count * BYTES_PER_NAME);
    if (error > 0 || weight % BYTES(FOLDER_BYTES) == 0)
        return weight > error + table + BYTES(SPARE_PAGES * FOLDER_BYTES);
    return weight > table;
}

static void notice_unlisted(const struct ledger *ledger)
{
    struct tally larger = {0};
    fixed unlisted = 0;
    for (uint32_t index = TOP + 1; index < folder_count(&ledger->folders); index++) {
        const struct contents *contents = &ledger->contents[index];
        if (contents->entry && holds_more(ledger, contents)) {
            count_entry(&larger, contents->entry);
            unlisted += own_weight(ledger, contents);
        }
    }
    if (larger.count > 0)
        notice(place_of(ledger, larger.first),
               "the folder '%.60s' is larger than what is listed in it%s, so the plan lacks %s; "
               "list every file with %s",
               path_of(ledger, larger.first), in_all(larger).text,
               human_amount((double)unlisted / (double)FIXED_ONE, "B").text, ledger->deeper);
}

/* Spares a long listing from another machine a look for each of its paths. */
static bool paths_are_here(const struct ledger *ledger)
{
    size_t step = entry_count(ledger) / PATHS_TRIED + 1;
    for (size_t i = 0; i < entry_count(ledger) && !ledger->is_remote; i += step)
        if (lstat(path_of(ledger, entry_at(ledger, i)), &(struct stat){0}) == 0)
            return true;
    return false;
}

/* Where sizes are rounded up to pages, every small file weighs as much as a folder. */
static bool weight_is_telling(const struct ledger *ledger, fixed weight)
{
    for (size_t i = 0; i < entry_count(ledger) && ledger->has_unit; i++) {
        const struct entry *entry = entry_at(ledger, i);
        if (entry->bytes == weight && has_extension(path_of(ledger, entry)))
            return false;
    }
    return weight > 0;
}

static bool may_be_folder(const struct ledger *ledger, const struct entry *entry, fixed weight)
{
    return entry->bytes == weight || entry->bytes == 0 || entry->bytes == BYTES(FOLDER_BYTES) ||
           !has_extension(path_of(ledger, entry));
}

/* A folder whose size is more than its own weight stays, as it stands for the files in it. */
static void settle_childless(struct ledger *ledger)
{
    fixed weight = least_weight(ledger);
    bool here = paths_are_here(ledger), guesses = weight_is_telling(ledger, weight);
    struct tally guessed = {0}, whole = {0};
    for (size_t i = 0; i < entry_count(ledger); i++) {
        struct entry *entry = entry_at(ledger, i);
        const char *path = path_of(ledger, entry);
        struct stat status = {.st_size = FOLDER_BYTES};
        if (entry->left_out)
            continue;
        if (here && may_be_folder(ledger, entry, weight) && lstat(path, &status) == 0) {
            entry->is_folder = S_ISDIR(status.st_mode);
        } else if (guesses && entry->bytes == weight && entry->parent != TOP && !entry->is_folder &&
                   !strchr(last_part(text_of(path)).start, '.')) {
            entry->left_out = true;
            count_entry(&guessed, entry);
        }
        if (entry->is_folder && entry->bytes > BYTES(MAX(status.st_size, status.st_blocks * 512)) +
                                                   size_of(entry).error)
            count_entry(&whole, entry);
        else if (entry->is_folder)
            entry->left_out = true;
    }
    if (guessed.count > 0)
        notice(place_of(ledger, guessed.first),
               "'%.60s' is taken for an empty folder, by its size%s; find -type f leaves no doubt",
               path_of(ledger, guessed.first), in_all(guessed).text);
    if (whole.count > 0)
        notice(place_of(ledger, whole.first),
               "the folder '%.60s' is planned as one file%s; list every file with %s",
               path_of(ledger, whole.first), in_all(whole).text, ledger->deeper);
}

void audit(struct ledger *ledger)
{
    if (entry_count(ledger) == 0)
        return;
    ledger_add_up(ledger);
    ledger->is_du = folders_add_up(ledger);
    if (!ledger->has_unit)
        check_unit(ledger);
    leave_out_totals(ledger);
    if (ledger->is_du)
        notice_unlisted(ledger);
    settle_childless(ledger);
}
