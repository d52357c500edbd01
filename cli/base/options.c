#include "options.h"

#include "input_kinds.h"

const struct option_entry options[OPTION_COUNT] = {
    [OPTION_BANDWIDTH] = {"bandwidth", .argument = "RATE", .traits = POSES | POSITIVE,
                          .quantity = QUANTITY_RATE, .library = MAKESPAN_OPT_BANDWIDTH},
    [OPTION_PARALLEL] = {"parallel", .argument = "N", .traits = POSES | POSITIVE | SWEEPS,
                         .quantity = QUANTITY_COUNT, .library = MAKESPAN_OPT_PARALLEL,
                         .initial = "4"},
    [OPTION_ORDER] = {"order", .argument = "smallest|largest|given|best|mixed", .traits = POSES,
                      .library = MAKESPAN_OPT_ORDER, .initial = "smallest"},
    [OPTION_FILE_RATE] = {"file-rate", .argument = "RATE", .traits = POSES | POSITIVE,
                          .quantity = QUANTITY_RATE, .library = MAKESPAN_OPT_FILE_RATE},
    [OPTION_LATENCY] = {"latency", .argument = "TIME", .traits = POSES, .quantity = QUANTITY_TIME,
                        .library = MAKESPAN_OPT_LATENCY, .initial = "0"},
    [OPTION_TASKS] = {"tasks", .argument = "M", .traits = POSES, .quantity = QUANTITY_COUNT,
                      .library = MAKESPAN_OPT_TASKS},
    [OPTION_MAX_MACHINES] = {"max-machines", .argument = "K", .traits = POSES | POSITIVE | SWEEPS,
                             .quantity = QUANTITY_COUNT, .library = MAKESPAN_OPT_MAX_MACHINES},
    [OPTION_DEADLINE] = {"deadline", .argument = "TIME", .traits = POSES | SWEEPS,
                         .quantity = QUANTITY_TIME, .library = MAKESPAN_OPT_DEADLINE},
    [OPTION_MINIMIZE] = {"minimize", .argument = "time|cost", .traits = POSES,
                         .library = MAKESPAN_OPT_MINIMIZE},
    [OPTION_BILLING_STEP] = {"billing-step", .argument = "TIME", .traits = POSES | POSITIVE,
                             .quantity = QUANTITY_TIME, .library = MAKESPAN_OPT_BILLING_STEP},
    [OPTION_BILLING_MINIMUM] = {"billing-minimum", .argument = "TIME", .traits = POSES,
                                .quantity = QUANTITY_TIME, .library = MAKESPAN_OPT_BILLING_MINIMUM},
    [OPTION_CAPACITY] = {"capacity", .argument = "C",
                         .traits = POSES | POSITIVE | SWEEPS | MAY_BE_TIME,
                         .quantity = QUANTITY_AMOUNT, .library = MAKESPAN_OPT_CAPACITY},
    [OPTION_LENGTH] = {"length", .argument = "L", .traits = POSES | POSITIVE,
                       .quantity = QUANTITY_AMOUNT, .library = MAKESPAN_OPT_LENGTH},
    [OPTION_MAX_ITEMS] = {"max-items", .argument = "N", .traits = POSES | POSITIVE,
                          .quantity = QUANTITY_COUNT, .library = MAKESPAN_OPT_MAX_ITEMS},
    [OPTION_SETUP] = {"setup", .argument = "TIME", .traits = POSES, .quantity = QUANTITY_TIME,
                      .library = MAKESPAN_OPT_SETUP, .initial = "0"},
    [OPTION_PADDED] = {"padded", .argument = NULL, .traits = POSES, .library = MAKESPAN_OPT_PADDED},
    [OPTION_REORDER] = {"reorder", .argument = NULL, .traits = POSES,
                        .library = MAKESPAN_OPT_REORDER},
    [OPTION_WINDOW] = {"window", .argument = "N", .traits = POSES | POSITIVE,
                       .quantity = QUANTITY_COUNT, .library = MAKESPAN_OPT_WINDOW},
    [OPTION_MACHINES] = {"machines", .argument = "K", .traits = POSES | POSITIVE | SWEEPS,
                         .quantity = QUANTITY_COUNT, .library = MAKESPAN_OPT_MACHINES},
    [OPTION_STARTUP] = {"startup", .argument = "TIME", .traits = POSES, .quantity = QUANTITY_TIME,
                        .library = MAKESPAN_OPT_STARTUP},
    [OPTION_TASK_TIME] = {"task-time", .argument = "TIME", .traits = RECORDED | POSITIVE,
                          .quantity = QUANTITY_TIME},
    [OPTION_FLEET] = {"fleet", .argument = "FILE", .traits = RECORDED | NAMES_INPUT},
    [OPTION_LIST] = {"list", .argument = "FILE", .traits = RECORDED | NAMES_INPUT},
    [OPTION_BY] = {"by", .argument = "test|class|file", .traits = RECORDED},
    [OPTION_KEEP_ORDER] = {"keep-order", .argument = NULL, .traits = POSES,
                           .library = MAKESPAN_OPT_KEEP_ORDER},
    [OPTION_SHARD] = {"shard", .argument = "I/K"},
    [OPTION_EFFORT] = {"effort", .argument = "N", .traits = POSES, .quantity = QUANTITY_FACTOR,
                       .library = MAKESPAN_OPT_EFFORT, .group = FOR_PLANNING,
                       .help = "How hard a search tries; 1, the default, is about a second at "
                               "most, and 0 is no search"},
    [OPTION_STRICT] = {"strict", .argument = NULL},
    [OPTION_EXPLAIN] = {"explain", .argument = NULL},
    [OPTION_FROM] = {"from", .argument = INPUT_KIND_WORDS, .traits = RECORDED},
    [OPTION_SKIP_UNKNOWN] = {"skip-unknown", .argument = NULL, .traits = RECORDED,
                             .group = FOR_READING,
                             .help = "Leave out rows whose size, time or weight is unknown"},
    [OPTION_COLUMN] =
        {"column", .argument = "ROLE=HEADER", .group = FOR_READING,
         .help = "Which column plays a role, by header or by number from 1; ROLE= for none"},
    [OPTION_UNIT] = {"unit", .argument = "ROLE=UNIT", .group = FOR_READING,
                     .help = "What a column's bare numbers are, as in size=MB"},
    [OPTION_DECIMAL] = {"decimal", .argument = "point|comma", .traits = RECORDED,
                        .group = FOR_READING,
                        .help = "The decimal mark, where 1,234 could be either"},
    [OPTION_ENCODING] = {"encoding", .argument = "NAME", .traits = RECORDED, .group = FOR_READING,
                         .help = "The input's encoding, by any name that iconv knows"},
    [OPTION_FORMAT] = {"format", .argument = "text|json|csv|list", .group = FOR_ALL,
                       .help = "Default text, or as the extension of -o says"},
    [OPTION_NULL] = {"null", .argument = NULL, .letter = '0'},
    [OPTION_OUTPUT] = {"output", .argument = "FILE", .letter = 'o', .group = FOR_ALL,
                       .help = "Write to a file, whole or not at all"},
    [OPTION_SUMMARY] = {"summary", .argument = NULL, .group = FOR_PLANNING,
                        .help = "Give the result without the plan's rows"},
    [OPTION_CHART] = {"chart", .argument = "FILE.svg", .group = FOR_PLANNING,
                      .help = "Draw the plan, or a sweep's curve"},
    [OPTION_THREADS] = {"threads", .argument = "N", .traits = POSITIVE, .quantity = QUANTITY_COUNT,
                        .group = FOR_ALL,
                        .help = "The most threads to use; default all processors"},
    [OPTION_QUIET] = {"quiet", .argument = NULL, .letter = 'q', .group = FOR_ALL,
                      .help = "No notices and no progress"},
    [OPTION_HELP] = {"help", .argument = NULL, .letter = 'h', .group = FOR_ALL,
                     .help = "Show help"},
    [OPTION_VERSION] = {"version", .argument = NULL, .group = FOR_ALL, .help = "Show the version"},
};

struct text word_at(const char *words, size_t place)
{
    for (; place > 0; place--)
        words += strcspn(words, "|") + 1;
    return (struct text){words, words + strcspn(words, "|")};
}

const char *spell_option(enum option option)
{
    const struct option_entry *entry = &options[option];
    return format_text("%s--%s%s%s", entry->letter ? format_text("-%c, ", entry->letter) : "",
                       entry->name, entry->argument ? " " : "",
                       entry->argument ? entry->argument : "");
}
