/* Rows that are marked as folders, and whether anything is listed in them. */
#ifndef MAKESPAN_FOLDER_ROWS_H
#define MAKESPAN_FOLDER_ROWS_H

#include "columns.h"
#include "read/listing/folders.h"

/* What a column may say of its row. */
enum folder_mark { NO_MARK, FOLDER_FLAG, FOLDER_FLAG_OR_NAME, FOLDER_TYPE, FOLDER_MODE };

enum folder_mark folder_mark_of(struct text header);

/* "d" and "tree" count only if `has_file_types`, as other columns of types may hold them too. */
bool marks_folder(enum folder_mark mark, struct text cell, bool has_file_types);

/* Whether a cell is one of the short words by which find and git give a file's type. */
bool is_file_type(struct text cell);

/* Whether the name ends in a slash and has no size, as a folder in an object store does. */
bool is_folder_object(const struct columns *columns, const struct record *record);

void note_path(struct folders *folders, struct text path, bool is_folder, uint64_t line);

/* Gives a notice if nothing is listed in some folders. */
void notice_empty_folders(struct folders *folders, const char *file);

#endif
