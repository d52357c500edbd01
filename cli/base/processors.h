#ifndef MAKESPAN_PROCESSORS_H
#define MAKESPAN_PROCESSORS_H

#include <stddef.h>

/* How many threads can run all the time: the processors that are allowed, or fewer where a control
 * group has a quota. `membership` lists the process's groups, and `root` is where they are mounted.
 */
size_t count_processors(const char *membership, const char *root);

#endif
