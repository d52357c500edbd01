#ifndef MAKESPAN_COMMANDS_H
#define MAKESPAN_COMMANDS_H

#include <stdio.h>

#include "settings.h"

/* The whole command, but for signals. It returns the exit status. */
int run_command(int count, char **words);

void run_model(struct settings *settings);
void run_judge(struct settings *settings);
void run_verify(struct settings *settings);

/* --format, or what the extension of -o says. */
enum format output_format(const struct settings *settings);

/* Ends the run with a short usage text, rather than wait silently for a terminal. */
void require_input(const struct settings *settings, const char *path);

/* For COMMAND_COUNT, the help of the whole program. */
void write_help(FILE *stream, enum command command);

#endif
