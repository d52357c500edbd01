/* Logs of times that look like tables, but in which no column is the duration. */
#ifndef MAKESPAN_BUILD_LOGS_H
#define MAKESPAN_BUILD_LOGS_H

#include "read/text/lines.h"

/* Refuses such a log, with a command that makes a table of it. The lines must be peeking. */
void refuse_build_log(struct lines *lines);

#endif
