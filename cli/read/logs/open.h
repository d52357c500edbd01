#ifndef MAKESPAN_LOG_OPEN_H
#define MAKESPAN_LOG_OPEN_H

#include "base/settings.h"
#include "log.h"

/* Reads the log of curl, aria2c or rclone, or a table of sizes, starts and finishes. Notices say
 * what is left out. A log with too few whole files or a coarse clock is refused. */
struct transfer_log read_log(const struct settings *settings, const char *path);

#endif
