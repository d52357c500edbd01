/* A folder is found by its parent and its own name, so a path costs time in proportion to its
 * length, in whatever order the paths come. An absolute path's first part has an empty name. */
#include "folders.h"

#include "base/hash.h"
#include "base/input.h"
#include "read/text/cursor.h"

enum { FIRST_SLOTS = 64 };

static struct text name_of(const struct folders *folders, const struct folder *folder)
{
    const char *start = folders->names.data + folder->name;
    return (struct text){start, start + folder->name_length};
}

/* The slot that holds the folder, or the empty one where it belongs. */
static uint32_t *slot_of(const struct folders *folders, uint32_t parent, struct text name)
{
    for (uint64_t hash = hash_text(parent, name);; hash++) {
        uint32_t *slot = &folders->slots[hash & (folders->slot_count - 1)];
        const struct folder *folder = folder_at(folders, *slot);
        if (*slot == TOP ||
            (folder->parent == parent && equal_texts(name_of(folders, folder), name)))
            return slot;
    }
}

static void make_room(struct folders *folders)
{
    if (folder_count(folders) < folders->slot_count / 2)
        return;
    if (folder_count(folders) == 0)
        buffer_add(&folders->list, &(struct folder){0}, sizeof(struct folder));
    buffer_reserve(&folders->names, 0);
    release(folders->slots);
    folders->slot_count = MAX(FIRST_SLOTS, 2 * folders->slot_count);
    folders->slots = allocate(folders->slot_count, sizeof *folders->slots);
    for (uint32_t index = TOP + 1; index < folder_count(folders); index++) {
        const struct folder *folder = folder_at(folders, index);
        *slot_of(folders, folder->parent, name_of(folders, folder)) = index;
    }
}

static uint32_t add_child(struct folders *folders, uint32_t parent, struct text name)
{
    make_room(folders);
    uint32_t *slot = slot_of(folders, parent, name);
    if (*slot != TOP)
        return *slot;
    require_room(folder_count(folders), NOWHERE);
    *slot = folder_count(folders);
    folder_at(folders, parent)->entered = true;
    struct folder folder = {.name = folders->names.length,
                            .name_length = text_length(name),
                            .parent = parent,
                            .depth = folder_at(folders, parent)->depth + 1};
    buffer_add(&folders->list, &folder, sizeof folder);
    buffer_add(&folders->names, name.start, text_length(name));
    return *slot;
}

uint32_t add_folder(struct folders *folders, struct text path)
{
    make_room(folders);
    uint32_t index = TOP;
    while (!is_empty(path)) {
        const char *slash = memchr(path.start, '/', text_length(path));
        struct text name = {path.start, slash ? slash : path.end};
        if (ends_with(name, ':') && path.end - name.end > 1 && name.end[1] == '/')
            name.end++; /* so that a URL's two slashes come back in folder_path() */
        index = add_child(folders, index, name);
        for (path.start = name.end; skip_byte(&path, '/');)
            continue;
    }
    return index;
}

struct text last_part(struct text path)
{
    while (ends_with(path, '/'))
        path.end--;
    const char *slash = last_of(path, '/');
    return (struct text){slash ? slash + 1 : path.start, path.end};
}

uint32_t enter_parent(struct folders *folders, struct text path)
{
    struct buffer *recent = &folders->recent_path;
    path.end = last_part(path).start;
    if (!recent->data || !equal_texts(path, text_in(recent))) {
        folders->recent = add_folder(folders, path);
        folder_at(folders, folders->recent)->entered = true;
        recent->length = 0;
        buffer_add(recent, path.start, text_length(path));
    }
    return folders->recent;
}

uint32_t find_folder(const struct folders *folders, uint32_t parent, struct text name)
{
    return *slot_of(folders, parent, name);
}

char *folder_path(const struct folders *folders, uint32_t index)
{
    size_t length = 0;
    for (uint32_t at = index; at != TOP; at = folder_at(folders, at)->parent)
        length += folder_at(folders, at)->name_length + 1;
    char *path = memset(allocate(length + 1, 1), '/', length);
    if (length > 1)
        path[length - 1] = '\0';
    for (uint32_t at = index; at != TOP; at = folder_at(folders, at)->parent) {
        struct text name = name_of(folders, folder_at(folders, at));
        length -= text_length(name) + 1;
        memcpy(path + length, name.start, text_length(name));
    }
    return path;
}

struct phrase and_more(size_t count)
{
    if (count < 2)
        return (struct phrase){""};
    return phrase(" (and %s like it)", counted(count - 1, "more", "more").text);
}

void release_folders(struct folders *folders)
{
    release(folders->list.data);
    release(folders->names.data);
    release(folders->slots);
    release(folders->recent_path.data);
    *folders = (struct folders){0};
}
