/* What the file system says of a listing's paths. It is only asked, and no file is read. */
#ifndef MAKESPAN_DISK_H
#define MAKESPAN_DISK_H

#include "sizes.h"

enum presence { ABSENT, FILE_HERE, FOLDER_HERE, SPECIAL_HERE };

struct on_disk {
    enum presence presence;
    fixed bytes, bytes_used; /* its size, and that of the blocks that it takes */
};

/* A link is not followed. */
struct on_disk look_up(const char *path);

/* `folder` is empty, or ends in a slash. */
bool exists_here(const char *folder, struct text name);

bool is_empty_folder(const char *path);

#endif
