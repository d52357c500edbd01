/* "Read 4 rows of CSV: name from 'Run' (a guess), size from 'size_MB' in MB." */
#include "base/human.h"
#include "reader.h"

/* Bare times have no unit unless some time has one. */
static const char *bare_unit(const struct reader *reader, enum role role)
{
    if (reader->origin[role].unit)
        return reader->origin[role].unit;
    switch (reader->reading[role].quantity) {
    case QUANTITY_SIZE:
        return "bytes";
    case QUANTITY_TIME:
        return reader->settings->timed ? "seconds" : NULL;
    case QUANTITY_PERCENT:
        return "percent";
    case QUANTITY_PRICE:
        return "per hour";
    default:
        return NULL;
    }
}

static void describe_role(struct buffer *account, const struct reader *reader, enum role role)
{
    const struct origin *origin = &reader->origin[role];
    const struct reading *reading = &reader->reading[role];
    const char *unit = reading->met_bare || !reading->met_unit ? bare_unit(reader, role) : NULL;
    buffer_print(account, "%s", roles[role].name);
    if (origin->supplied && reader->column[role] == NO_COLUMN) {
        buffer_print(account, " from --%s", options[supplying_option(role)].name);
        return;
    }
    if (origin->title)
        buffer_print(account, " from %s%s", origin->title, origin->guessed ? " (a guess)" : "");
    if (unit)
        buffer_print(account, " %s%s", strncmp(unit, "per ", 4) == 0 ? "" : "in ", unit);
    if (unit && reading->met_unit)
        buffer_print(account, " where it has no unit");
    if (origin->supplied)
        buffer_print(account, " or from --%s", options[supplying_option(role)].name);
}

const char *reader_account(const struct reader *reader)
{
    struct buffer account = {0};
    buffer_print(&account, "Read %s of %s", counted(reader->rows, "row", "rows").text,
                 reader->kind);
    const char *separator = ": ";
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        if (!reader->has[role])
            continue;
        buffer_print(&account, "%s", separator);
        describe_role(&account, reader, role);
        separator = ", ";
    }
    buffer_print(&account, ".");
    return account.data;
}
