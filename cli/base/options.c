#include "options.h"

const struct option_entry options[OPTION_COUNT] = {
    [OPTION_BANDWIDTH] = {"bandwidth", .argument = "RATE", .traits = POSES | POSITIVE,
                          .quantity = QUANTITY_RATE, .library = MAKESPAN_OPT_BANDWIDTH},
    [OPTION_PARALLEL] = {"parallel", .argument = "N", .traits = POSES | POSITIVE | SWEEPS,
                         .quantity = QUANTITY_COUNT, .library = MAKESPAN_OPT_PARALLEL,
                         .initial = "4"},
    [OPTION_ORDER] = {"order", .argument = "smallest|largest|given", .traits = POSES,
                      .library = MAKESPAN_OPT_ORDER, .initial = "smallest"},
    [OPTION_FILE_RATE] = {"file-rate", .argument = "RATE", .traits = POSES | POSITIVE,
                          .quantity = QUANTITY_RATE, .library = MAKESPAN_OPT_FILE_RATE},
    [OPTION_LATENCY] = {"latency", .argument = "TIME", .traits = POSES, .quantity = QUANTITY_TIME,
                        .library = MAKESPAN_OPT_LATENCY, .initial = "0"},
    [OPTION_TASKS] = {"tasks", .argument = "M", .traits = POSES, .quantity = QUANTITY_COUNT,
                      .library = MAKESPAN_OPT_TASKS},
    [OPTION_MAX_MACHINES] = {"max-machines", .argument = "K", .traits = POSES | POSITIVE | SWEEPS,
                             .quantity = QUANTITY_COUNT, .library = MAKESPAN_OPT_MAX_MACHINES},
    [OPTION_DEADLINE] = {"deadline", .argument = "TIME", .traits = POSES, .quantity = QUANTITY_TIME,
                         .library = MAKESPAN_OPT_DEADLINE},
    [OPTION_CAPACITY] = {"capacity", .argument = "C", .traits = POSES | POSITIVE | SWEEPS,
                         .quantity = QUANTITY_AMOUNT, .library = MAKESPAN_OPT_CAPACITY},
    [OPTION_LENGTH] = {"length", .argument = "L", .traits = POSES | POSITIVE,
                       .quantity = QUANTITY_AMOUNT, .library = MAKESPAN_OPT_LENGTH},
    [OPTION_MAX_ITEMS] = {"max-items", .argument = "N", .traits = POSES | POSITIVE,
                          .quantity = QUANTITY_COUNT, .library = MAKESPAN_OPT_MAX_ITEMS},
    [OPTION_SETUP] = {"setup", .argument = "TIME", .traits = POSES, .quantity = QUANTITY_TIME,
                      .library = MAKESPAN_OPT_SETUP, .initial = "0"},
    [OPTION_PADDED] = {"padded", .argument = NULL, .traits = POSES, .library = MAKESPAN_OPT_PADDED},
    [OPTION_STRICT] = {"strict", .argument = NULL},
    [OPTION_EXPLAIN] = {"explain", .argument = NULL},
    [OPTION_FROM] = {"from", .argument = "table|find|du|rclone|lsjson|aws|apt", .traits = RECORDED},
    [OPTION_SKIP_UNKNOWN] = {"skip-unknown", .argument = NULL, .traits = RECORDED},
    [OPTION_COLUMN] =
        {"column", .argument = "ROLE=HEADER", .group = FOR_READING,
         .help = "Which column plays a role, by header or by number from 1; ROLE= for none"},
    [OPTION_DECIMAL] = {"decimal", .argument = "point|comma", .traits = RECORDED,
                        .group = FOR_READING,
                        .help = "The decimal mark, where 1,234 could be either"},
    [OPTION_FORMAT] = {"format", .argument = "text|json|csv", .group = FOR_ALL,
                       .help = "Default text, or as the extension of -o says"},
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
