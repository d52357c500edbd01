/* Records that stand for folders, and whether anything is listed in them. */
#ifndef MAKESPAN_FOLDER_RECORDS_H
#define MAKESPAN_FOLDER_RECORDS_H

#include "json.h"
#include "read/listing/folders.h"

/* What a key may say of its record. */
enum folder_key { NO_FOLDER_KEY, FOLDER_FLAG, FOLDER_TYPE };

enum folder_key classify_key(struct text key);

/* `of_files` is set if the records are files, among which "tree" and "d" are folders too. */
bool marks_folder(enum folder_key key, struct json_event value, bool of_files);

void note_path(struct folders *folders, struct text path, bool is_folder, uint64_t line);

/* Gives a notice if nothing is listed in some folders. */
void notice_empty_folders(struct folders *folders, const char *file);

#endif
