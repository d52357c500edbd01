/* --list says which tasks there are. The timings only weigh them. */
#include "base/human.h"
#include "match.h"
#include "read/timings/test_list.h"
#include "read/timings/test_name.h"

struct listing {
    struct tasks tasks;
    uint64_t repeats;
};

struct mean {
    uint64_t sum, count;
};

static void take_name(void *context, struct text name, struct place place)
{
    struct listing *listing = context;
    uint32_t known = listing->tasks.names.count;
    require_room(known, place);
    listing->repeats += string_table_add(&listing->tasks.names, name) < known;
}

/* Gives each name that has no timing the mean of its file, or else of all. */
static void guess_durations(struct tasks *tasks)
{
    const struct string_table *names = &tasks->names;
    struct string_table files = {0};
    struct mean all = {0}, *of_file = allocate(names->count, sizeof *of_file);
    uint32_t *file_at = allocate(names->count, sizeof *file_at);
    for (uint32_t number = 0; number < names->count; number++) {
        file_at[number] = string_table_add(&files, file_of(string_table_at(names, number)));
        uint64_t duration = tasks->duration[number];
        if (duration == NO_DURATION)
            continue;
        struct mean *file = &of_file[file_at[number]];
        *file = (struct mean){file->sum + duration, file->count + 1};
        all = (struct mean){all.sum + duration, all.count + 1};
    }
    for (uint32_t number = 0; number < names->count; number++) {
        const struct mean *mean = of_file[file_at[number]].count ? &of_file[file_at[number]] : &all;
        if (tasks->duration[number] == NO_DURATION)
            tasks->duration[number] = mean->count ? mean_of(mean->sum, mean->count) : FIXED_ONE;
    }
    string_table_release(&files);
    release(of_file);
    release(file_at);
}

static void account_for(struct account *account, struct matches matches, uint64_t listed,
                        uint64_t guessed)
{
    account_note(account, "They match %s of the %s", counted(listed - guessed, "", "").text,
                 counted(listed, "listed name", "listed names").text);
    if (!is_empty(matches.timed_folder))
        buffer_print(&account->text, ", without '%.*s'", QUOTED(matches.timed_folder));
    if (!is_empty(matches.listed_folder))
        buffer_print(&account->text, ", under '%.*s'", QUOTED(matches.listed_folder));
    if (guessed > 0)
        buffer_print(&account->text, "; %s a mean time",
                     counted(guessed, "new name gets", "new names get").text);
    if (matches.unused > 0)
        buffer_print(
            &account->text, "; %s dropped",
            counted(matches.unused, "name that is not listed is", "names that are not listed are")
                .text);
    buffer_print(&account->text, ".");
}

static _Noreturn void refuse_unmatched(const char *file, struct text listed, struct text timed)
{
    enum { SHOWN = 200 };
    refuse((struct place){file, 0},
           "no listed name matches a timing: the list has '%.*s', and the timings '%.*s'; make "
           "both from the same folder, or leave the timings out to split by count",
           (int)MIN(text_length(listed), SHOWN), listed.start, (int)MIN(text_length(timed), SHOWN),
           timed.start);
}

struct tasks weigh_list(const struct settings *settings, const struct tasks *timings,
                        struct account *account)
{
    struct listing listing = {0};
    const char *file = read_test_list(settings, settings->text[OPTION_LIST], take_name, &listing);
    struct tasks *tasks = &listing.tasks;
    uint32_t count = tasks->names.count, guessed = 0;
    if (count == 0)
        refuse((struct place){file, 0},
               "the list holds no names, so nothing would run; check the command that makes it");
    tasks->duration = allocate(count, sizeof *tasks->duration);
    tasks->by_count = timings->names.count == 0;
    struct matches matches = match_timings(tasks, timings);
    for (uint32_t number = 0; number < count; number++)
        guessed += tasks->duration[number] == NO_DURATION;
    if (guessed == count && !tasks->by_count)
        refuse_unmatched(file, string_table_at(&tasks->names, 0),
                         string_table_at(&timings->names, 0));
    if (guessed > 0)
        guess_durations(tasks);

    account->file = file;
    if (tasks->by_count)
        account_note(account, "The %s split by count.",
                     counted(count, "listed name is", "listed names are").text);
    else
        account_for(account, matches, count, guessed);
    if (listing.repeats > 0)
        account_note(
            account, "%s an earlier name, and %s left out.",
            counted(listing.repeats, "line of the list repeats", "lines of the list repeat").text,
            listing.repeats == 1 ? "is" : "are");
    return *tasks;
}
