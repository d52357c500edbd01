/* One line on a terminal's standard error, once a run has lasted a second. */
#ifndef MAKESPAN_PROGRESS_H
#define MAKESPAN_PROGRESS_H

#include <stdint.h>

void progress_enable(void);

/* `done` counts `things`, and `share` is from 0 to 1, or negative if it is unknown. A new
 * `activity`, or a smaller count, restarts the rate. */
void progress_show(const char *activity, uint64_t done, const char *things, double share);

/* Safe in a signal handler. */
void progress_clear(void);

#endif
