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
