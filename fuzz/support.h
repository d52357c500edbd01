/* What the fuzz targets share. A broken promise aborts. */
#ifndef FUZZ_SUPPORT_H
#define FUZZ_SUPPORT_H

#include <stdlib.h>

#include "commands/commands.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define EXPECT(condition) ((condition) ? (void)0 : abort())

/* Writes the data to a scratch file, for which the word INPUT stands in a command line. */
void set_input(const uint8_t *data, size_t size);

/* Runs the command, which must not report a failure of the system. Output must be UTF-8, and it
 * lasts until the next run. */
enum exit_status run_line(const char *line, struct text *output);

/* If the command makes a plan for INPUT, verify must not reject it. */
void solve_and_verify(const char *line);

#endif
