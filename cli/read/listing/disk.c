#include "disk.h"

#include <dirent.h>
#include <sys/stat.h>

enum { STAT_BLOCK = 512 };

struct on_disk look_up(const char *path)
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return (struct on_disk){.presence = ABSENT};
    enum presence presence = S_ISREG(status.st_mode)   ? FILE_HERE
                             : S_ISDIR(status.st_mode) ? FOLDER_HERE
                                                       : SPECIAL_HERE;
    return (struct on_disk){presence, BYTES(status.st_size), BYTES(status.st_blocks) * STAT_BLOCK};
}

bool exists_here(const char *folder, struct text name)
{
    char *path = format_text("%s%.*s", folder, (int)text_length(name), name.start);
    bool found = look_up(path).presence != ABSENT;
    release(path);
    return found;
}

bool is_empty_folder(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    const struct dirent *entry;
    while ((entry = readdir(folder)) && find_word(text_of(entry->d_name), ".|.."))
        continue;
    closedir(folder);
    return !entry;
}
