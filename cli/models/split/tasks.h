/* From files of timings, and perhaps a list, to the tasks that are split. Nothing but the order of
 * the tasks depends on the order of rows, of files or of the list. */
#ifndef MAKESPAN_SPLIT_TASKS_H
#define MAKESPAN_SPLIT_TASKS_H

#include "base/settings.h"
#include "base/string_table.h"

struct tasks {
    struct string_table names;
    uint64_t *duration; /* in nanoseconds, for each name */
    bool numbered;      /* the rows had no names, and go by their numbers */
    bool from_runner;   /* a test runner wrote some of the timings */
    bool by_count;      /* there are no timings, so each task is taken to last 1 */
};

/* What the user is told of the reading. */
struct account {
    const char *file; /* for messages; NULL if there are several */
    struct buffer text;
    bool notable; /* it must be seen, even if the output has no place for it */
};

/* Adds a sentence that must be seen. */
#define account_note(account, ...)                                                                 \
    ((account)->notable = true, buffer_print(&(account)->text, " " __VA_ARGS__))

/* Reads each name's time from the files, of which there may be none. `paths` ends with NULL. */
struct tasks gather_timings(struct settings *settings, const char *const *paths,
                            struct account *account);

/* Reads --list, and gives each of its names a duration from the timings. */
struct tasks weigh_list(const struct settings *settings, const struct tasks *timings,
                        struct account *account);

void release_tasks(struct tasks *tasks);

/* Rounded half up. */
static inline uint64_t mean_of(uint64_t sum, uint64_t count)
{
    return (sum + count / 2) / count;
}

#endif
