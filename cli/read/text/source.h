/* A file or standard input as bytes, with any byte-order mark removed, and UTF-16 or UTF-32
 * turned into UTF-8. */
#ifndef MAKESPAN_SOURCE_H
#define MAKESPAN_SOURCE_H

#include "base/run.h"

struct source;

/* NULL or "-" is standard input. A folder, an archive or a workbook is refused. */
struct source *source_open(const char *path);
/* The same, for a file whose encoding is named; NULL is none. A byte-order mark overrules it. */
struct source *source_open_as(const char *path, const char *encoding);
const char *source_name(const struct source *source);

/* Fills the buffer, unless the input ends or fails. One thread at a time may call it. */
size_t source_read(struct source *source, char *buffer, size_t size);

/* After a short read: fails if that was not the end of the input. */
void source_check(const struct source *source, uint64_t line);

/* From any thread: makes a read that waits for a pipe give up. */
void source_abandon(struct source *source);

bool source_can_rewind(const struct source *source);
void source_rewind(struct source *source);

/* How much has been read, from 0 to 1, or -1 if the size is unknown. */
double source_share(const struct source *source);

#endif
