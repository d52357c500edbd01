/* The commands and their options. Parsing, help, the manual page, completion and a plan's
 * `parameters` all come from the two tables here. */
#ifndef MAKESPAN_OPTIONS_H
#define MAKESPAN_OPTIONS_H

#include "makespan.h"
#include "read/quantity.h"

/* The first three are the models, in the library's order. */
enum command { TRANSFER, FLEET, BATCH, JUDGE, VERIFY, COMMAND_COUNT };

struct command_entry {
    const char *name, *arguments, *summary, *details, *example;
};

enum option {
    OPTION_BANDWIDTH,
    OPTION_PARALLEL,
    OPTION_ORDER,
    OPTION_FILE_RATE,
    OPTION_LATENCY,
    OPTION_TASKS,
    OPTION_MAX_MACHINES,
    OPTION_DEADLINE,
    OPTION_CAPACITY,
    OPTION_LENGTH,
    OPTION_MAX_ITEMS,
    OPTION_SETUP,
    OPTION_PADDED,
    OPTION_STRICT,
    OPTION_EXPLAIN,
    OPTION_FROM,
    OPTION_SKIP_UNKNOWN,
    OPTION_COLUMN,
    OPTION_DECIMAL,
    OPTION_FORMAT,
    OPTION_OUTPUT,
    OPTION_SUMMARY,
    OPTION_CHART,
    OPTION_THREADS,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
};

enum option_trait {
    REQUIRED = 1,
    POSITIVE = 2,
    SWEEPS = 4,
    POSES = 8,    /* it is passed to the library, and recorded in `parameters` */
    RECORDED = 16 /* it says how to read the input, and is recorded in `parameters` */
};

struct option_entry {
    const char *name;
    const char *argument; /* NULL for a switch; a choice's words are parted by '|' */
    const char *help;
    const char *initial;
    unsigned commands; /* a bit for each */
    unsigned traits;
    enum quantity quantity;
    makespan_option library;
    char letter;
};

extern const struct command_entry commands[COMMAND_COUNT];
extern const struct option_entry options[OPTION_COUNT];

static inline bool takes_option(enum command command, enum option option)
{
    return options[option].commands >> command & 1;
}

static inline bool is_choice(enum option option)
{
    return options[option].argument && strchr(options[option].argument, '|');
}

/* The values of choices, in the order of their words. */
enum format { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV };
enum input_kind { FROM_TABLE, FROM_FIND, FROM_DU, FROM_RCLONE, FROM_LSJSON, FROM_AWS, FROM_APT };
enum contest_kind { DOWNLOAD, SCHEDULER, GROUANTS };
#define CONTEST_WORDS "download|scheduler|grouants"

/* "-o, --output FILE" */
const char *spell_option(enum option option);

/* Its help, with its default and whether it sweeps. */
const char *describe_option(enum option option);

/* The word at this place, from 0, among words parted by '|'. */
struct text word_at(const char *words, size_t place);

#endif
