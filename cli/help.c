#include "commands.h"
#include "write/terminal.h"

enum { HELP_COLUMN = 25, COMMAND_COLUMN = 12 };

static void write_option(const struct terminal *terminal, enum option option)
{
    int column = fprintf(terminal->stream, "  %s", spell_option(option));
    if (column + 2 > HELP_COLUMN) {
        fputc('\n', terminal->stream);
        column = 0;
    }
    fprintf(terminal->stream, "%*s", HELP_COLUMN - column, "");
    write_wrapped(terminal, describe_option(option), HELP_COLUMN);
}

void write_help(FILE *stream, enum command command)
{
    struct terminal terminal = terminal_for(stream);
    if (command == COMMAND_COUNT) {
        fputs("makespan says how soon work can be finished, and with what plan.\n\n"
              "Usage: makespan COMMAND [FILE] [OPTIONS]\n\n",
              stream);
        for (command = 0; command < COMMAND_COUNT; command++) {
            fprintf(stream, "  %-*s", COMMAND_COLUMN - 2, commands[command].name);
            write_wrapped(&terminal, commands[command].summary, COMMAND_COLUMN);
        }
        fprintf(stream,
                "\nFor a command's options, run: makespan COMMAND --help\n\nExample:\n  %s\n",
                commands[TRANSFER].example);
        return;
    }
    const struct command_entry *entry = &commands[command];
    fprintf(stream, "Usage: makespan %s %s [OPTIONS]\n\n%s\n", entry->name, entry->arguments,
            entry->summary);
    write_wrapped(&terminal, entry->details, 0);
    fputs("\nOptions:\n", stream);
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (takes_option(command, option))
            write_option(&terminal, option);
    fprintf(stream, "\nExample:\n  %s\n", entry->example);
}
