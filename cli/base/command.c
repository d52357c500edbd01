#include "command.h"

const char *describe_option(const struct command *command, enum option option)
{
    const struct option_entry *entry = &options[option];
    const char *sweeping = entry->quantity == QUANTITY_TIME
                               ? ". Sweep it with 10m..1h:5m or 10m,30m"
                               : ". Sweep it with 1..16, 8..64:8 or 4,8,16";
    return format_text("%s%s%s%s", command->help[option] ? command->help[option] : entry->help,
                       entry->initial ? "; default " : "", entry->initial ? entry->initial : "",
                       entry->traits & SWEEPS ? sweeping : "");
}

/* Levenshtein's distance: the fewest letters to add, remove or change. */
static size_t edit_distance(struct text given, const char *name)
{
    size_t length = strlen(name), *row = allocate(length + 1, sizeof *row);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (const char *next = given.start; next < given.end; next++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t changed = diagonal + (to_lower(*next) != name[j - 1]);
            diagonal = row[j];
            row[j] = MIN(changed, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

static bool is_misspelling(struct text given, const char *name)
{
    size_t length = text_length(given);
    bool is_start = length > 2 && strncmp(name, given.start, length) == 0;
    return is_start || edit_distance(given, name) <= MIN(length / 4, 2);
}

const char *suggest_option(const struct command *command, struct text name)
{
    const char *misspelled = NULL;
    for (enum option option = 0; option < OPTION_COUNT; option++) {
        const struct option_entry *entry = &options[option];
        if (!takes_option(command, option))
            continue;
        if (entry->synonyms && find_word(name, entry->synonyms))
            return format_text("--%s", entry->name);
        if (is_choice(option) && find_word(name, entry->argument))
            return format_text("--%s %.*s", entry->name, QUOTED(name));
        if (!misspelled && is_misspelling(name, entry->name))
            misspelled = format_text("--%s", entry->name);
    }
    return misspelled;
}

enum role require_role(struct text name, const struct command *command, struct place place)
{
    struct buffer known = {0};
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        if (command->columns[ROLE_NAME] && !command->columns[role])
            continue;
        if (same_heading(name, text_of(roles[role].name)))
            return role;
        buffer_print(&known, "%s%s", known.length > 0 ? ", " : "", roles[role].name);
    }
    refuse(place, "%s has no column role '%.*s'; its roles are %s", command->name, QUOTED(name),
           known.data);
}
