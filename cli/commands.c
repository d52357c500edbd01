#include "commands.h"

#include <unistd.h>

#include "progress.h"
#include "write/output.h"

struct invocation {
    int count;
    char **words;
};

enum format output_format(const struct settings *settings)
{
    const char *path = settings->text[OPTION_OUTPUT], *dot = path ? strrchr(path, '.') : NULL;
    if (is_set(settings, OPTION_FORMAT))
        return (enum format)settings->value[OPTION_FORMAT];
    if (dot && find_word(text_of(dot), ".svg"))
        refuse(NOWHERE, "-o writes text, JSON or CSV; for a chart, use --chart %s", path);
    size_t found = dot ? find_word(text_of(dot + 1), options[OPTION_FORMAT].argument) : 0;
    return found ? (enum format)(found - 1) : FORMAT_TEXT;
}

void require_input(const struct settings *settings, const char *path)
{
    const struct command_entry *command = &commands[settings->command];
    if (path || !isatty(STDIN_FILENO))
        return;
    fprintf(stderr, "Usage: makespan %s %s\nGive a FILE, or pipe one in. See makespan %s --help.\n",
            command->name, command->arguments, command->name);
    end_run(BAD_INPUT);
}

static enum command find_command(const char *name)
{
    for (enum command command = 0; command < COMMAND_COUNT; command++)
        if (strcmp(name, commands[command].name) == 0)
            return command;
    refuse(NOWHERE, "unknown command '%.60s'; choose transfer, fleet, batch, judge or verify",
           name);
}

static _Noreturn void inform(bool version, enum command command)
{
    FILE *stream = output_open(NULL)->stream;
    if (version)
        fprintf(stream, "makespan %s\n", makespan_version());
    else
        write_help(stream, command);
    output_commit();
    end_run(ANSWERED);
}

static void dispatch(void *context)
{
    const struct invocation *invocation = context;
    if (invocation->count < 2) {
        write_help(stderr, COMMAND_COUNT);
        end_run(BAD_INPUT);
    }
    const char *first = invocation->words[1];
    if (strcmp(first, "--version") == 0)
        inform(true, COMMAND_COUNT);
    if (find_word(text_of(first), "help|--help|-h"))
        inform(false, invocation->count > 2 ? find_command(invocation->words[2]) : COMMAND_COUNT);

    struct settings *settings = allocate(1, sizeof *settings);
    settings->command = find_command(first);
    read_arguments(settings, invocation->count - 2, invocation->words + 2);
    if (is_set(settings, OPTION_HELP) || is_set(settings, OPTION_VERSION))
        inform(!is_set(settings, OPTION_HELP), settings->command);
    if (is_set(settings, OPTION_QUIET))
        silence_notices();
    else
        progress_enable();
    settle_options(settings, NOWHERE);
    (settings->command == JUDGE    ? run_judge
     : settings->command == VERIFY ? run_verify
                                   : run_model)(settings);
}

int run_command(int count, char **words)
{
    return (int)guarded(dispatch, &(struct invocation){count, words});
}
