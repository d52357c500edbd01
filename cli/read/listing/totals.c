/* A total is a row outside all folders that equals the sum of the other such rows. But so may a
 * file, by chance. A row is therefore left out only if more than its sum speaks: its name, or the
 * tool's habit of ending in a total. */
#include "audit.h"
#include "disk.h"
#include "read/text/cursor.h"
#include "read/text/total_words.h"

static bool could_be_total(const struct ledger *ledger, const struct entry *entry)
{
    return entry->parent == TOP && !entry->is_folder && !has_extension(path_of(ledger, entry));
}

static bool is_file_here(const struct ledger *ledger, const struct entry *entry)
{
    struct on_disk found = look_up(path_of(ledger, entry));
    return found.presence == FILE_HERE && found.bytes == entry->bytes;
}

static bool is_called_total(const struct ledger *ledger, const struct entry *entry)
{
    if (!could_be_total(ledger, entry))
        return false;
    struct text name = trim(text_of(path_of(ledger, entry)));
    return is_all_letters(name) && find_word(name, TOTAL_WORDS) && !is_file_here(ledger, entry);
}

static struct size all_but(const struct ledger *ledger, struct size part)
{
    struct size all = ledger->contents[TOP].sum;
    return (struct size){all.bytes - part.bytes, all.error - part.error};
}

static bool sums_the_rest(const struct ledger *ledger, struct size size)
{
    return sizes_agree(size, all_but(ledger, size));
}

/* A listing that was sorted has its totals anywhere. */
static size_t leave_out_scattered(struct ledger *ledger)
{
    struct size sum = {0};
    size_t count = 0;
    for (size_t i = 0; i < entry_count(ledger); i++) {
        if (is_called_total(ledger, entry_at(ledger, i))) {
            add_size(&sum, size_of(entry_at(ledger, i)));
            count++;
        }
    }
    if (count == 0 || count == ledger->contents[TOP].count || !sums_the_rest(ledger, sum))
        return 0;
    for (size_t i = 0; i < entry_count(ledger); i++)
        if (is_called_total(ledger, entry_at(ledger, i)))
            entry_at(ledger, i)->left_out = true;
    return count;
}

/* xargs and find -exec run a tool several times, and each run ends in a total. */
static size_t leave_out_running(struct ledger *ledger)
{
    struct size sum = {0};
    size_t count = 0, first = 0;
    for (size_t i = 0; i < entry_count(ledger); i++) {
        struct entry *entry = entry_at(ledger, i);
        if (i > first && is_called_total(ledger, entry) && sizes_agree(size_of(entry), sum)) {
            entry->left_out = true;
            sum = (struct size){0};
            first = i + 1;
            count++;
        } else if (!ledger->contents[entry->parent].under_listed) {
            add_size(&sum, size_of(entry));
        }
    }
    return count;
}

static bool ends_in_total(const struct ledger *ledger, const struct entry *last)
{
    if (is_called_total(ledger, last))
        return ledger->is_du || sums_the_rest(ledger, size_of(last));
    return (ledger->is_du || ledger->is_wc) && could_be_total(ledger, last) && last->bytes > 0 &&
           sums_the_rest(ledger, size_of(last)) && !is_file_here(ledger, last);
}

static void notice_doubt(const struct ledger *ledger, const struct entry *last)
{
    struct size size = size_of(last);
    if (size.bytes == 0 || !could_be_total(ledger, last) || is_file_here(ledger, last))
        return;
    if (sums_the_rest(ledger, size))
        notice(place_of(ledger, last),
               "'%.60s' is as large as all the rest, and is read as a file; if it is a total, "
               "remove it",
               path_of(ledger, last));
    else if (is_called_total(ledger, last))
        notice(place_of(ledger, last),
               "'%.60s' is not the sum of the rest, so it is read as a file; if it is a total, "
               "remove it",
               path_of(ledger, last));
}

void leave_out_totals(struct ledger *ledger)
{
    struct entry *last = entry_at(ledger, entry_count(ledger) - 1);
    if (entry_count(ledger) < 2)
        return;
    size_t count = 0;
    if (!sums_the_rest(ledger, size_of(last)) || !ends_in_total(ledger, last))
        count = leave_out_scattered(ledger);
    if (count == 0 && !sums_the_rest(ledger, size_of(last)))
        count = leave_out_running(ledger);
    if (!last->left_out && ends_in_total(ledger, last)) {
        last->left_out = true;
        count++;
    }
    if (count == 1 && last->left_out)
        notice(place_of(ledger, last), "the last row is a total, and is left out");
    else if (count > 0)
        notice((struct place){ledger->file, 0}, "rows that are totals are left out: %zu", count);
    if (!last->left_out)
        notice_doubt(ledger, last);
}
