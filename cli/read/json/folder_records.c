#include "folder_records.h"

#include "base/roles.h"
#include "read/listing/unlisted.h"

enum folder_key classify_key(struct text key)
{
    if (find_heading(
            key,
            "isdir|isdirectory|isfolder|dir|directory|folder|psiscontainer|iscontainer|isprefix"))
        return FOLDER_FLAG;
    return find_heading(key,
                        "type|kind|tag|filetype|entrytype|itemtype|objecttype|mimetype|contenttype")
               ? FOLDER_TYPE
               : NO_FOLDER_KEY;
}

bool marks_folder(enum folder_key key, struct json_event value, bool of_files)
{
    if (key == FOLDER_FLAG)
        return value.kind == JSON_TRUE ||
               (value.kind == JSON_STRING && find_word(value.text, "true"));
    return key == FOLDER_TYPE &&
           (find_word(value.text,
                      "dir|directory|folder|inode/directory|application/x-directory|httpd/"
                      "unix-directory|application/vnd.google-apps.folder") ||
            (of_files && find_word(value.text, "tree|d|prefix")));
}

/* Windows parts a path with backslashes. */
void note_path(struct folders *folders, struct text path, bool is_folder, uint64_t line)
{
    char *copy = NULL;
    if (holds(path, '\\')) {
        copy = duplicate(path.start, text_length(path));
        path = (struct text){copy, copy + text_length(path)};
        for (char *next = copy; next < path.end; next++)
            if (*next == '\\')
                *next = '/';
    }
    uint32_t index = (is_folder ? add_folder : enter_parent)(folders, path);
    if (is_folder)
        folder_at(folders, index)->line = line;
    release(copy);
}

void notice_empty_folders(struct folders *folders, const char *file)
{
    static const struct tool any = {.traits = ANY_DEPTH,
                                    .recursive_command =
                                        "the tool's recursive option, such as rclone lsjson -R"};
    notice_unlisted(folders, &any, false, file);
    release_folders(folders);
}
