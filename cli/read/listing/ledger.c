#include "ledger.h"

#include "base/input.h"
#include "read/text/cursor.h"

void ledger_add(struct ledger *ledger, struct text path, struct size size, uint64_t line)
{
    require_room(entry_count(ledger), (struct place){ledger->file, line});
    struct entry entry = {.bytes = size.bytes,
                          .path = ledger->paths.length,
                          .line = line,
                          .error = size.error > 0 ? (double)size.error : 0,
                          .parent = enter_parent(&ledger->folders, path),
                          .is_folder = ends_with(path, '/')};
    buffer_add(&ledger->entries, &entry, sizeof entry);
    buffer_add(&ledger->paths, path.start, text_length(path));
    buffer_add(&ledger->paths, "", 1);
}

static void add_entry(struct ledger *ledger, struct entry *entry)
{
    add_size(&ledger->contents[entry->parent].sum, size_of(entry));
    ledger->contents[entry->parent].count++;
    if (ledger->is_remote && !entry->is_folder)
        return;
    struct text name = last_part(text_of(path_of(ledger, entry)));
    uint32_t own = find_folder(&ledger->folders, entry->parent, name);
    if (own != TOP) {
        ledger->contents[own].entry = entry;
        entry->is_folder = entry->left_out = true;
    }
}

void ledger_add_up(struct ledger *ledger)
{
    uint32_t count = folder_count(&ledger->folders);
    struct contents *contents = ledger->contents = allocate(count, sizeof *contents);
    for (size_t i = 0; i < entry_count(ledger); i++)
        add_entry(ledger, entry_at(ledger, i));
    /* What lies in a folder that has no row counts as lying in the one above. */
    for (uint32_t index = count - 1; index > TOP; index--) {
        struct contents *above = &contents[folder_at(&ledger->folders, index)->parent];
        if (!contents[index].entry) {
            add_size(&above->sum, contents[index].sum);
            above->count += contents[index].count;
        }
    }
    for (uint32_t index = TOP + 1; index < count; index++)
        contents[index].under_listed =
            contents[index].entry ||
            contents[folder_at(&ledger->folders, index)->parent].under_listed;
}

bool has_extension(const char *path)
{
    struct text name = last_part(text_of(path));
    return !is_empty(name) && holds((struct text){name.start + 1, name.end}, '.');
}

void release_ledger(struct ledger *ledger)
{
    release(ledger->entries.data);
    release(ledger->paths.data);
    release(ledger->contents);
    release_folders(&ledger->folders);
    *ledger = (struct ledger){0};
}
