/* Without -b, du counts blocks of the disk, and its lines look the same. Three things show it.
 *
 * 1. The files, if they are here.
 * 2. What a folder weighs beyond its contents. In bytes that is 0, or tens to thousands. In blocks
 *    it is one page of the disk, which is 4 or 8; or it is rounding, where the blocks are large.
 * 3. Files take whole pages, so all their counts are multiples of 4. Sizes may be too, so this
 *    alone brings only a notice.
 */
#include <sys/stat.h>

#include "audit.h"
#include "shapes.h"

enum { PAGE = 4, FEW_PAGES = 32, FILES_COMPARED = 32, ENOUGH_FILES = 6, DISK_BLOCK = 512 };

static const char remedy[] = "list bytes with du -ab, or say what the numbers are with --unit "
                             "size=KiB (du -k), size=MiB (du -m) or size=B";

static _Noreturn void refuse_blocks(const struct ledger *ledger, const struct entry *entry)
{
    refuse(place_of(ledger, entry), "these numbers seem to be du's blocks, not bytes; %s", remedy);
}

struct comparison {
    size_t tried, found, in_bytes, in_blocks;
    const struct entry *first;
};

static bool is_in_blocks(fixed number, const struct stat *status)
{
    fixed used = (fixed)status->st_blocks * DISK_BLOCK, apparent = (fixed)status->st_size;
    for (fixed block = DISK_BLOCK; block <= 1 << 20; block *= block == DISK_BLOCK ? 2 : 1024)
        if (number == BYTES((used + block - 1) / block) ||
            number == BYTES((apparent + block - 1) / block))
            return true;
    return false;
}

static struct comparison compare_with_disk(const struct ledger *ledger)
{
    struct comparison result = {0};
    for (size_t i = 0; i < entry_count(ledger) && result.tried < FILES_COMPARED; i++) {
        const struct entry *entry = entry_at(ledger, i);
        struct stat status;
        if (entry->left_out)
            continue;
        bool found = stat(path_of(ledger, entry), &status) == 0;
        if (found && (!S_ISREG(status.st_mode) || status.st_size == 0))
            continue;
        result.tried++;
        if (!found)
            continue;
        result.first = result.found++ == 0 ? entry : result.first;
        result.in_bytes += entry->bytes == BYTES(status.st_size);
        result.in_blocks += is_in_blocks(entry->bytes, &status);
    }
    return result;
}

/* Returns a folder whose weight shows blocks, if most of those that weigh anything do. */
static const struct entry *folder_in_blocks(const struct ledger *ledger)
{
    const struct entry *found = NULL;
    size_t showing = 0, weighing = 0;
    for (uint32_t index = TOP + 1; index < folder_count(&ledger->folders); index++) {
        const struct contents *contents = &ledger->contents[index];
        if (!contents->entry || contents->entry->bytes == contents->sum.bytes)
            continue;
        fixed size = contents->entry->bytes, sum = contents->sum.bytes;
        weighing++;
        if (size < sum ? sum - size <= BYTES(contents->count)
                       : size - sum == BYTES(1) || size - sum == BYTES(PAGE) ||
                             size - sum == BYTES(2 * PAGE))
            found = showing++ == 0 ? contents->entry : found;
    }
    return 2 * showing > weighing ? found : NULL;
}

static void check_multiples(const struct ledger *ledger)
{
    const struct entry *small = NULL;
    size_t uneven = 0;
    for (size_t i = 0; i < entry_count(ledger); i++) {
        const struct entry *entry = entry_at(ledger, i);
        if (entry->bytes % BYTES(PAGE) != 0)
            return;
        if (!small && entry->bytes > 0 && entry->bytes <= BYTES(FEW_PAGES))
            small = entry;
        uneven += entry->bytes % BYTES(100) != 0 && entry->bytes % BYTES(DISK_BLOCK) != 0;
    }
    if (small && (ledger->is_du || uneven >= ENOUGH_FILES))
        refuse_blocks(ledger, small);
    if (ledger->is_du || uneven >= ENOUGH_FILES / 2)
        notice((struct place){ledger->file, 0},
               "the numbers are read as bytes, but all are multiples of 4, as du's blocks are; if "
               "in doubt, %s",
               remedy);
}

/* No count of blocks gives many folders the weight that one has in bytes. */
static bool shows_bytes(const struct ledger *ledger)
{
    for (uint32_t index = TOP + 1; index < folder_count(&ledger->folders); index++) {
        const struct contents *contents = &ledger->contents[index];
        if (contents->entry && contents->entry->bytes == contents->sum.bytes + BYTES(FOLDER_BYTES))
            return true;
    }
    return false;
}

void check_unit(const struct ledger *ledger)
{
    struct comparison disk = ledger->is_remote ? (struct comparison){0} : compare_with_disk(ledger);
    if (2 * disk.in_bytes > disk.tried)
        return;
    bool all_differ = disk.found > 0 && disk.found == disk.tried;
    if (all_differ && disk.in_blocks == disk.found && ledger->may_be_du)
        refuse_blocks(ledger, disk.first);
    const struct entry *folder = folder_in_blocks(ledger);
    if (folder && ledger->may_be_du)
        refuse_blocks(ledger, folder);
    if (ledger->may_be_du && !shows_bytes(ledger))
        check_multiples(ledger);
    if (all_differ)
        notice(place_of(ledger, disk.first),
               "'%.60s' has another size here, as have most of the files checked; if the numbers "
               "are not bytes, list the files with %s",
               path_of(ledger, disk.first), SURE_COMMAND);
}
