/* Entries with one name add up within a file, and take their mean across files. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "base/human.h"
#include "read/timings/test_name.h"
#include "read/timings/timings.h"
#include "tasks.h"

struct tally {
    uint64_t sum;
    uint32_t last_file; /* from 1 */
    uint32_t files : 31;
    uint32_t only_junit : 1;
};

struct gathering {
    struct tasks tasks;
    struct buffer tallies; /* for each name */
    bool needs_names;
    uint32_t files, junit_files; /* that hold entries, with the one being read */
    uint64_t entries, repeats, total;
};

static struct tally *tally_at(const struct gathering *gathering, uint32_t number)
{
    return (struct tally *)gathering->tallies.data + number;
}

static void take_timing(const struct timings *timings, struct text name, uint64_t duration,
                        struct place place)
{
    struct gathering *gathering = timings->context;
    if (timings->unnamed && gathering->needs_names)
        refuse((struct place){place.file, 0},
               "the table has no names, by which to match it with the other files; choose their "
               "column with --column name=HEADER");
    if (!timings->unnamed && is_empty(name))
        refuse(place, "this task has no name; give it one, or in a table ignore all names with "
                      "--column name=");
    if (duration > MAKESPAN_MAX - gathering->total)
        refuse(place, "the times add up to more than the limit of 292 years; check their unit");
    require_room(gathering->tasks.names.count, place);
    gathering->total += duration;
    gathering->files += timings->entries == 0;

    char digits[24];
    if (timings->unnamed)
        name = (struct text){
            digits, digits + snprintf(digits, sizeof digits, "%" PRIu64, timings->entries + 1)};
    uint32_t known = gathering->tasks.names.count;
    uint32_t number = string_table_add(&gathering->tasks.names, name);
    if (number == known)
        buffer_add(&gathering->tallies, &(struct tally){.only_junit = true}, sizeof(struct tally));
    struct tally *tally = tally_at(gathering, number);
    if (tally->last_file == gathering->files)
        gathering->repeats++;
    else
        tally->files++;
    tally->sum += duration;
    tally->last_file = gathering->files;
    tally->only_junit &= timings->kind == TIMINGS_JUNIT;
}

/* A test may be in JUnit XML under its dotted class, and in another file under its id. Its entries
 * then go to the id. Of ids with one dotted spelling, the first by name gets them. */
static void join_spellings(struct gathering *gathering)
{
    const struct string_table *names = &gathering->tasks.names;
    uint32_t *sorted = string_table_sorted(names), *id_of = allocate(names->count, sizeof *id_of);
    struct string_table spellings = {0};
    struct buffer dotted = {0};
    for (const uint32_t *id = sorted + names->count; id-- > sorted;)
        if (!tally_at(gathering, *id)->only_junit)
            id_of[string_table_add(&spellings, dotted_name(&dotted, string_table_at(names, *id)))] =
                *id;
    for (uint32_t number = 0; number < names->count; number++) {
        struct tally *tally = tally_at(gathering, number);
        uint32_t found =
            string_table_find(&spellings, dotted_name(&dotted, string_table_at(names, number)));
        if (!tally->only_junit || found == NO_NAME)
            continue;
        tally_at(gathering, id_of[found])->sum += tally->sum;
        tally_at(gathering, id_of[found])->files += tally->files;
        tally->files = 0;
    }
    struct string_table kept = {0};
    for (uint32_t number = 0; number < names->count; number++)
        if (tally_at(gathering, number)->files > 0)
            *tally_at(gathering, string_table_add(&kept, string_table_at(names, number))) =
                *tally_at(gathering, number);
    string_table_release(&gathering->tasks.names);
    string_table_release(&spellings);
    gathering->tasks.names = kept;
}

/* Returns how many names are in several files. */
static uint64_t take_means(struct gathering *gathering)
{
    struct tasks *tasks = &gathering->tasks;
    uint64_t shared = 0;
    tasks->duration = allocate(tasks->names.count, sizeof *tasks->duration);
    for (uint32_t number = 0; number < tasks->names.count; number++) {
        const struct tally *tally = tally_at(gathering, number);
        tasks->duration[number] = mean_of(tally->sum, tally->files);
        shared += tally->files > 1;
    }
    release(gathering->tallies.data);
    return shared;
}

/* On a first run, the timings have not been recorded yet. */
static bool is_missing(const char *path)
{
    return !is_standard(path) && access(path, F_OK) != 0 && errno == ENOENT;
}

static void gather_file(struct gathering *gathering, struct settings *settings, const char *path,
                        struct account *account)
{
    bool has_list = is_set(settings, OPTION_LIST);
    if (has_list && is_missing(path)) {
        notice((struct place){path, 0}, "there is no such file, so it gives no timings");
        return;
    }
    struct timings timings = {.settings = settings, .take = take_timing, .context = gathering};
    read_timings(&timings, path);
    if (timings.entries == 0) {
        if (!gathering->needs_names)
            refuse((struct place){timings.file, 0},
                   "there are no timings in it; add some, or give --list to split by count");
        notice((struct place){timings.file, 0}, "there are no timings in it");
        return;
    }
    gathering->entries += timings.entries;
    gathering->junit_files += timings.kind == TIMINGS_JUNIT;
    gathering->tasks.numbered = timings.unnamed;
    gathering->tasks.from_runner |= timings.kind != TIMINGS_TABLE;
    account->file = gathering->files == 1 ? timings.file : NULL;
    account->text.length = 0;
    if (gathering->files == 1)
        buffer_print(&account->text, "%s", timings.account);
    else
        buffer_print(&account->text, "Read %s from %s%s.",
                     counted(gathering->entries, "timing", "timings").text,
                     counted(gathering->files, "file", "files").text,
                     gathering->junit_files == gathering->files ? " of JUnit XML" : "");
}

struct tasks gather_timings(struct settings *settings, const char *const *paths,
                            struct account *account)
{
    struct gathering gathering = {.needs_names =
                                      is_set(settings, OPTION_LIST) || (paths[0] && paths[1])};
    buffer_print(&account->text, "Read no timings.");
    for (; *paths; paths++)
        gather_file(&gathering, settings, *paths, account);
    if (gathering.junit_files > 0 && gathering.junit_files < gathering.files)
        join_spellings(&gathering);
    uint64_t shared = take_means(&gathering);
    if (gathering.repeats > 0)
        account_note(account, "%s a name in the same file, and %s added to it.",
                     counted(gathering.repeats, "entry repeats", "entries repeat").text,
                     gathering.repeats == 1 ? "is" : "are");
    if (shared > 0)
        account_note(account, "%s in several files, and %s the mean.",
                     counted(shared, "name is", "names are").text, shared == 1 ? "takes" : "take");
    return gathering.tasks;
}

void release_tasks(struct tasks *tasks)
{
    string_table_release(&tasks->names);
    release(tasks->duration);
}
