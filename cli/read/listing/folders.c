/* A folder is found by its parent and its own name, so a path costs time in proportion to its
 * length, in whatever order the paths come. An absolute path's first part has an empty name. */
#include "folders.h"

#include "base/input.h"
#include "read/text/cursor.h"

static struct text key_of(struct folders *folders, uint32_t parent, struct text name)
{
    folders->key.length = 0;
    buffer_add(&folders->key, &parent, sizeof parent);
    buffer_add(&folders->key, name.start, text_length(name));
    return text_in(&folders->key);
}

static struct text name_of(const struct folders *folders, uint32_t index)
{
    struct text key = string_table_at(&folders->keys, index);
    return (struct text){key.start + sizeof index, key.end};
}

static uint32_t add_child(struct folders *folders, uint32_t parent, struct text name)
{
    uint32_t count = folder_count(folders);
    uint32_t index = string_table_add(&folders->keys, key_of(folders, parent, name));
    if (index == count) {
        require_room(count, NOWHERE);
        folder_at(folders, parent)->entered = true;
        struct folder folder = {.parent = parent, .depth = folder_at(folders, parent)->depth + 1};
        buffer_add(&folders->list, &folder, sizeof folder);
    }
    return index;
}

uint32_t add_folder(struct folders *folders, struct text path)
{
    if (folder_count(folders) == 0) {
        folders->keys.exact = true;
        string_table_add(&folders->keys, text_of(""));
        buffer_add(&folders->list, &(struct folder){0}, sizeof(struct folder));
    }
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

uint32_t find_folder(struct folders *folders, uint32_t parent, struct text name)
{
    uint32_t index = string_table_find(&folders->keys, key_of(folders, parent, name));
    return index < folder_count(folders) ? index : TOP;
}

char *folder_path(const struct folders *folders, uint32_t index)
{
    size_t length = 0;
    for (uint32_t at = index; at != TOP; at = folder_at(folders, at)->parent)
        length += text_length(name_of(folders, at)) + 1;
    char *path = memset(allocate(length + 1, 1), '/', length);
    if (length > 1)
        path[length - 1] = '\0';
    for (uint32_t at = index; at != TOP; at = folder_at(folders, at)->parent) {
        struct text name = name_of(folders, at);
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
    string_table_release(&folders->keys);
    release(folders->key.data);
    release(folders->recent_path.data);
    *folders = (struct folders){0};
}
