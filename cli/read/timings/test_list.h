/* A list of names, one to a line, or what `pytest --collect-only -q` prints. */
#ifndef MAKESPAN_TEST_LIST_H
#define MAKESPAN_TEST_LIST_H

#include "read/reader.h"

/* Gives each name to `take`, and returns what messages call the file. Output that shows some tests
 * to be missing is refused. */
const char *read_test_list(const struct settings *settings, const char *path,
                           void (*take)(void *context, struct text name, struct place place),
                           void *context);

#endif
