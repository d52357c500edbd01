/* A timing goes to the listed name that is spelled as it is. Failing that, both sides are spelled
 * with dots, and it goes to the longest listed name that it equals or lies within: its test, its
 * class, its file or its folder. So each timing counts at most once.
 *
 * The timings may have been recorded in another folder. Each front of the folder that they all
 * share is tried in place of each front of the list's, and the pair that matches most is kept.
 */
#include "match.h"

#include "read/timings/test_name.h"

enum { MOST_FOLDERS = 24, MOST_PARTS = 64, SAMPLE_SIZE = 200 };

/* What one dotted spelling stands for in the list, and the timings that it has been given. */
struct target {
    uint32_t names;   /* listed names that have this spelling */
    uint32_t members; /* listed names whose file has it */
    bool has_own, has_parts;
    uint64_t own, parts; /* the times of that very spelling, and of those within it */
};

struct matcher {
    struct string_table spellings;
    struct target *targets;
    uint32_t *target_of, *file_target_of; /* for each listed name */
    struct buffer moved, dotted;
};

struct move {
    struct text from, to;
};

struct hit {
    struct target *target; /* or NULL */
    bool within;
};

static void add_targets(struct matcher *matcher, const struct string_table *listed)
{
    matcher->targets = allocate(2 * (size_t)listed->count, sizeof *matcher->targets);
    matcher->target_of = allocate(listed->count, sizeof *matcher->target_of);
    matcher->file_target_of = allocate(listed->count, sizeof *matcher->file_target_of);
    for (uint32_t number = 0; number < listed->count; number++) {
        struct text name = string_table_at(listed, number);
        uint32_t own = string_table_add(&matcher->spellings, dotted_name(&matcher->dotted, name));
        uint32_t file =
            string_table_add(&matcher->spellings, dotted_name(&matcher->dotted, file_of(name)));
        matcher->targets[matcher->target_of[number] = own].names++;
        matcher->targets[matcher->file_target_of[number] = file].members++;
    }
}

static struct hit find_holder(struct matcher *matcher, struct text name)
{
    struct text dotted = dotted_name(&matcher->dotted, name);
    for (size_t cuts = 0; cuts < MOST_PARTS; cuts++) {
        uint32_t found = string_table_find(&matcher->spellings, dotted);
        if (found != NO_NAME && (cuts == 0 || matcher->targets[found].names > 0))
            return (struct hit){&matcher->targets[found], cuts > 0};
        if (!cut_last_part(&dotted))
            break;
    }
    return (struct hit){0};
}

/* A list may name classes or tests without the file that a report puts before them. */
static struct hit find_target(struct matcher *matcher, struct text name, struct move move)
{
    name.start = without_dot_slash(name).start + text_length(move.from);
    matcher->moved.length = 0;
    buffer_add(&matcher->moved, move.to.start, text_length(move.to));
    buffer_add(&matcher->moved, name.start, text_length(name));
    struct hit hit = find_holder(matcher, text_in(&matcher->moved));
    if (hit.target)
        return hit;
    struct text rest = {file_of(name).end, name.end};
    bool has_class = class_of(name).end > rest.start;
    return has_class && skip_prefix(&rest, "::") ? find_holder(matcher, rest) : hit;
}

/* Finds each front, from the empty one on, of the folder that all the names share. A class's
 * packages count as folders. Returns how many there are. */
static size_t shared_folders(const struct string_table *names, struct text folders[MOST_FOLDERS])
{
    struct text shared = without_dot_slash(string_table_at(names, 0));
    bool all_classes = true;
    for (uint32_t number = 0; number < names->count; number++) {
        struct text name = without_dot_slash(string_table_at(names, number)), file = file_of(name);
        size_t same = 0, most = MIN(text_length(shared), text_length(file));
        while (same < most && shared.start[same] == file.start[same])
            same++;
        shared.end = shared.start + same;
        all_classes = all_classes && file.end < name.end && !is_source_file(file);
    }
    size_t count = 0;
    folders[count++] = text_of("");
    for (const char *next = shared.start; next < shared.end && count < MOST_FOLDERS; next++)
        if (is_slash(*next) || (*next == '.' && all_classes))
            folders[count++] = (struct text){shared.start, next + 1};
    return count;
}

/* Some timings, chosen by name, and enough of them that a short list is met too. */
static struct buffer choose_sample(const struct string_table *timed, uint32_t listed_count)
{
    uint32_t one_in = MIN(timed->count, listed_count) / SAMPLE_SIZE + 1;
    struct buffer sample = {0};
    for (uint32_t number = 0; number < timed->count; number++) {
        struct text name = string_table_at(timed, number);
        if (hash_text(0, without_dot_slash(name)) % one_in == 0)
            buffer_add(&sample, &name, sizeof name);
    }
    return sample;
}

static struct move choose_move(struct matcher *matcher, const struct string_table *listed,
                               const struct string_table *timed)
{
    struct text from[MOST_FOLDERS], to[MOST_FOLDERS];
    size_t from_count = shared_folders(timed, from), to_count = shared_folders(listed, to);
    struct buffer sample = choose_sample(timed, listed->count);
    const struct text *names = (const struct text *)sample.data;
    size_t size = sample.length / sizeof *names, most_hits = 0;
    struct move best = {from[0], to[0]};
    for (size_t pair = 0; pair < from_count * to_count && 2 * most_hits <= size; pair++) {
        struct move move = {from[pair / to_count], to[pair % to_count]};
        size_t hits = 0;
        for (size_t i = 0; i < size; i++)
            hits += find_target(matcher, names[i], move).target != NULL;
        if (hits > most_hits)
            best = move;
        most_hits = MAX(most_hits, hits);
    }
    release(sample.data);
    return best;
}

static void credit(struct hit hit, uint64_t duration)
{
    *(hit.within ? &hit.target->parts : &hit.target->own) += duration;
    *(hit.within ? &hit.target->has_parts : &hit.target->has_own) = true;
}

/* A name's own time comes before the sum of its parts. A file's time is shared among its tests. */
static uint64_t duration_from(const struct target *target, const struct target *file)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): every listed name has a target */
    if (target->has_own || target->has_parts)
        return mean_of(target->has_own ? target->own : target->parts, target->names);
    return file->has_own && file->names == 0 ? mean_of(file->own, file->members) : NO_DURATION;
}

static struct matches match_spellings(struct tasks *listed, const struct tasks *timings)
{
    struct matcher matcher = {0};
    add_targets(&matcher, &listed->names);
    struct move move = choose_move(&matcher, &listed->names, &timings->names);
    struct matches matches = {0, move.from, move.to};
    for (uint32_t number = 0; number < timings->names.count; number++) {
        struct text name = string_table_at(&timings->names, number);
        if (string_table_find(&listed->names, name) != NO_NAME)
            continue;
        struct hit hit = find_target(&matcher, name, move);
        if (hit.target)
            credit(hit, timings->duration[number]);
        else
            matches.unused++;
    }
    for (uint32_t number = 0; number < listed->names.count; number++)
        if (listed->duration[number] == NO_DURATION)
            listed->duration[number] =
                duration_from(&matcher.targets[matcher.target_of[number]],
                              &matcher.targets[matcher.file_target_of[number]]);
    string_table_release(&matcher.spellings);
    release(matcher.targets);
    release(matcher.target_of);
    release(matcher.file_target_of);
    return matches;
}

struct matches match_timings(struct tasks *listed, const struct tasks *timings)
{
    uint32_t same = 0;
    for (uint32_t number = 0; number < listed->names.count; number++) {
        uint32_t found =
            string_table_find(&timings->names, string_table_at(&listed->names, number));
        listed->duration[number] = found == NO_NAME ? NO_DURATION : timings->duration[found];
        same += found != NO_NAME;
    }
    if (same < listed->names.count && same < timings->names.count)
        return match_spellings(listed, timings);
    return (struct matches){timings->names.count - same, text_of(""), text_of("")};
}
