/* A row is a folder if another lies under it. In du's listing, a folder's size is that of its
 * contents and its own small weight, so one that is larger holds files that are not listed. */
#include "audit.h"

#include "disk.h"

/* A folder's own weight is its table of names. Some disks give that whole pages, and keep those
 * that are no longer needed. */
enum { BYTES_PER_NAME = 160, SPARE_BYTES = 8 * FOLDER_BYTES };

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
    return least <= BYTES(SPARE_BYTES) ? least : FIXED_MOST;
}

static bool holds_more(const struct ledger *ledger, const struct contents *contents)
{
    fixed weight = own_weight(ledger, contents);
    fixed error = size_of(contents->entry).error + contents->sum.error;
    fixed table = BYTES((contents->count + 1) * BYTES_PER_NAME);
    if (error > 0 || weight % BYTES(FOLDER_BYTES) == 0)
        return weight > error + table + BYTES(SPARE_BYTES);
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
               path_of(ledger, larger.first), and_more(larger.count).text,
               human_size(unlisted).text, ledger->deeper);
}

/* du never indents, so a space may have been put there by hand, and would hide a folder. */
static void notice_indent(const struct ledger *ledger)
{
    for (size_t i = 0; i < entry_count(ledger); i++) {
        const struct entry *entry = entry_at(ledger, i);
        if (*path_of(ledger, entry) != ' ' || entry->left_out)
            continue;
        if (look_up(path_of(ledger, entry)).presence == ABSENT)
            notice(place_of(ledger, entry),
                   "the name '%.60s' is read with the space before it; if that is no part of it, "
                   "remove it",
                   path_of(ledger, entry));
        return;
    }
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
    notice_unlisted(ledger);
    if (ledger->may_be_du)
        notice_indent(ledger);
    settle_childless(ledger, least_weight(ledger));
}
