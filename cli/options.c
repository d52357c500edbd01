#include "options.h"

const struct command_entry commands[COMMAND_COUNT] = {
    [TRANSFER] =
        {"transfer", "[FILE] --bandwidth RATE", "When is each file done, if they share one link?",
         "FILE is a table with a size column, and optionally name and done (percent). Or it "
         "is a listing from find, du, rclone, aws s3 ls or apt-get --print-uris.",
         "printf 'name,size\\na.iso,4.7GB\\nb.zip,300MB\\n' | makespan transfer "
         "--bandwidth 100Mbit/s"},
    [FLEET] =
        {"fleet", "[FILE] [--tasks M] [--deadline TIME]",
         "Which machines finish equal tasks soonest?",
         "FILE is a table with startup and task_time columns, and optionally name, count and "
         "price (per hour). Give --tasks, --deadline or both.",
         "printf 'name,startup,task_time\\na,1,3\\nb,2,2\\nc,3,2\\n' | makespan fleet --tasks "
         "10 --max-machines 2"},
    [BATCH] =
        {"batch", "[FILE] --capacity C", "Where is an ordered queue best cut into batches?",
         "FILE is a table with a weight column and a duration or speed column, and optionally "
         "name and count. A batch takes as long as its slowest item.",
         "printf 'weight,duration\\n1,1\\n1,100\\n1,100\\n1,1\\n' | makespan batch --capacity 2"},
    [JUDGE] = {"judge", CONTEST_WORDS " [FILE]", "Solve a contest problem in its own format.",
               "The problems are Download Manager, Scheduler and GROUANTS. With no FILE, grouants "
               "reads GROUANTS.INP and writes GROUANTS.OUT if the first is in this folder.",
               "echo 1  3 2 10  1 3  2 2  3 2 | makespan judge scheduler --explain"},
    [VERIFY] =
        {"verify", "PLAN.json [FILE]", "Check a plan, or score your own.",
         "Only the parameters and decisions are taken from PLAN.json. Every time is worked "
         "out again from FILE. A plan that breaks a rule exits 1.",
         "printf 'weight,duration\\n1,5\\n1,9\\n' > q.csv && makespan batch q.csv --capacity "
         "2 -o plan.json && makespan verify plan.json q.csv"},
};

enum {
    T = 1 << TRANSFER,
    F = 1 << FLEET,
    B = 1 << BATCH,
    J = 1 << JUDGE,
    V = 1 << VERIFY,
    MODELS = T | F | B,
    ALL = MODELS | J | V
};

const struct option_entry options[OPTION_COUNT] = {
    [OPTION_BANDWIDTH] = {"bandwidth", "RATE", "The link's rate, such as 100Mbit/s or 20MB/s", NULL,
                          T, POSES | POSITIVE | REQUIRED, QUANTITY_RATE, MAKESPAN_OPT_BANDWIDTH, 0},
    [OPTION_PARALLEL] = {"parallel", "N", "Files at a time", "4", T, POSES | POSITIVE | SWEEPS,
                         QUANTITY_COUNT, MAKESPAN_OPT_PARALLEL, 0},
    [OPTION_ORDER] = {"order", "smallest|largest|given", "Which file starts next", "smallest", T,
                      POSES, QUANTITY_NONE, MAKESPAN_OPT_ORDER, 0},
    [OPTION_FILE_RATE] = {"file-rate", "RATE", "The most that one file gets", NULL, T,
                          POSES | POSITIVE, QUANTITY_RATE, MAKESPAN_OPT_FILE_RATE, 0},
    [OPTION_LATENCY] = {"latency", "TIME", "How long each file waits before it moves", "0", T,
                        POSES, QUANTITY_TIME, MAKESPAN_OPT_LATENCY, 0},
    [OPTION_TASKS] = {"tasks", "M", "Find the soonest finish of this many tasks", NULL, F, POSES,
                      QUANTITY_COUNT, MAKESPAN_OPT_TASKS, 0},
    [OPTION_MAX_MACHINES] = {"max-machines", "K", "The most machines to use", NULL, F,
                             POSES | POSITIVE | SWEEPS, QUANTITY_COUNT, MAKESPAN_OPT_MAX_MACHINES,
                             0},
    [OPTION_DEADLINE] = {"deadline", "TIME",
                         "With --tasks, find the fewest machines; alone, the most tasks", NULL, F,
                         POSES, QUANTITY_TIME, MAKESPAN_OPT_DEADLINE, 0},
    [OPTION_CAPACITY] = {"capacity", "C", "The most weight in a batch", NULL, B,
                         POSES | POSITIVE | REQUIRED | SWEEPS, QUANTITY_AMOUNT,
                         MAKESPAN_OPT_CAPACITY, 0},
    [OPTION_LENGTH] = {"length", "L", "With a speed column, an item takes L / speed", NULL, B,
                       POSES | POSITIVE, QUANTITY_AMOUNT, MAKESPAN_OPT_LENGTH, 0},
    [OPTION_MAX_ITEMS] = {"max-items", "N", "The most items in a batch", NULL, B, POSES | POSITIVE,
                          QUANTITY_COUNT, MAKESPAN_OPT_MAX_ITEMS, 0},
    [OPTION_SETUP] = {"setup", "TIME", "Time added to each batch", "0", B, POSES, QUANTITY_TIME,
                      MAKESPAN_OPT_SETUP, 0},
    [OPTION_PADDED] = {"padded", NULL, "Count each item in a batch as its heaviest", NULL, B, POSES,
                       QUANTITY_NONE, MAKESPAN_OPT_PADDED, 0},
    [OPTION_STRICT] = {"strict", NULL, "Refuse values beyond the statement's limits",
                       .commands = J},
    [OPTION_EXPLAIN] = {"explain", NULL, "Print each case's plan", .commands = J},
    [OPTION_FROM] = {"from", "table|find|du|rclone|lsjson|aws|apt",
                     "What FILE is, if it is not recognised", .commands = T | V,
                     .traits = RECORDED},
    [OPTION_SKIP_UNKNOWN] = {"skip-unknown", NULL, "Leave out listed files of unknown size",
                             .commands = T | V, .traits = RECORDED},
    [OPTION_COLUMN] = {"column", "ROLE=HEADER",
                       "Which column plays a role, by header or by number from 1; ROLE= for none",
                       .commands = MODELS | V},
    [OPTION_DECIMAL] = {"decimal", "point|comma", "The decimal mark, where 1,234 could be either",
                        .commands = MODELS | V, .traits = RECORDED},
    [OPTION_FORMAT] = {"format", "text|json|csv", "Default text, or as the extension of -o says",
                       .commands = ALL},
    [OPTION_OUTPUT] = {"output", "FILE", "Write to a file, whole or not at all", .commands = ALL,
                       .letter = 'o'},
    [OPTION_SUMMARY] = {"summary", NULL, "Give the result without the plan's rows",
                        .commands = MODELS | J},
    [OPTION_CHART] = {"chart", "FILE.svg", "Draw the plan, or a sweep's curve", .commands = MODELS},
    [OPTION_THREADS] = {"threads", "N", "The most threads to use; default all processors",
                        .commands = ALL, .traits = POSITIVE, .quantity = QUANTITY_COUNT},
    [OPTION_QUIET] = {"quiet", NULL, "No notices and no progress", .commands = ALL, .letter = 'q'},
    [OPTION_HELP] = {"help", NULL, "Show help", .commands = ALL, .letter = 'h'},
    [OPTION_VERSION] = {"version", NULL, "Show the version", .commands = ALL},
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

const char *describe_option(enum option option)
{
    const struct option_entry *entry = &options[option];
    return format_text("%s%s%s%s", entry->help, entry->initial ? "; default " : "",
                       entry->initial ? entry->initial : "",
                       entry->traits & SWEEPS ? ". Sweep it with 1..16, 8..64:8 or 4,8,16" : "");
}
