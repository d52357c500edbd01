/* For tools that mark folders: tells of those whose files the listing may lack. */
#ifndef MAKESPAN_UNLISTED_H
#define MAKESPAN_UNLISTED_H

#include "folders.h"
#include "shapes.h"

void notice_unlisted(const struct folders *folders, const struct tool *tool, bool has_headings,
                     const char *file);

#endif
