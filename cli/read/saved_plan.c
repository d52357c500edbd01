#include "saved_plan.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "schema.h"

#define LARGEST_PLAN ((size_t)1 << 31)

/* A member that is absent or null gives NULL. */
static json_t *member(json_t *object, const char *key)
{
    json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

static const char *require_text(const struct saved_plan *plan, json_t *value, const char *what)
{
    if (!json_is_string(value))
        refuse(plan->place, "%.60s must be a number or a string; mend the plan", what);
    return json_string_value(value);
}

static json_t *list_at(const struct saved_plan *plan, const char *key)
{
    json_t *list = member(plan->root, key);
    if (list && !json_is_array(list))
        refuse(plan->place, "%s must be an array; mend the plan", key);
    return list;
}

static void read_model(struct saved_plan *plan)
{
    json_t *schema = member(plan->root, "schema"), *model = member(plan->root, "model");
    const char *version = schema ? require_text(plan, schema, "schema") : "1";
    if (strtod(version, NULL) > SCHEMA_VERSION)
        refuse(plan->place,
               "the plan has schema %.20s, newer than this version's %d; update makespan", version,
               SCHEMA_VERSION);
    if (strtod(version, NULL) != SCHEMA_VERSION || !json_is_string(model))
        refuse(plan->place, "this is not a plan, which has schema 1 and a model; write one with "
                            "--format json");
    plan->settings.command = (enum command)require_choice(
        json_string_value(model), "transfer|fleet|batch", plan->place, "the model");
    if (member(plan->root, "sweep"))
        refuse(plan->place, "this is a sweep, not a plan; solve for one value, and verify that");
    const char *list = schemas[plan->settings.command].list;
    if (!list_at(plan, list) && !(plan->settings.command == TRANSFER && list_at(plan, "order")))
        refuse(plan->place,
               "the plan has no decisions: '%s' is missing; write it without --summary",
               plan->settings.command == TRANSFER ? "order" : list);
}

static void read_columns(struct saved_plan *plan, json_t *columns)
{
    if (!json_is_object(columns))
        refuse(plan->place, "columns must be an object of roles and headers; mend the plan");
    for (void *at = json_object_iter(columns); at; at = json_object_iter_next(columns, at))
        set_column(&plan->settings, text_of(json_object_iter_key(at)),
                   require_text(plan, json_object_iter_value(at), "a column"), plan->place);
}

static void read_parameter(struct saved_plan *plan, const char *key, json_t *value)
{
    for (enum option option = 0; option < OPTION_COUNT; option++) {
        const struct option_entry *entry = &options[option];
        if (!(entry->traits & (POSES | RECORDED)) ||
            !takes_option(plan->settings.command, option) ||
            !same_heading(text_of(key), text_of(entry->name)))
            continue;
        if (!entry->argument && !json_is_boolean(value))
            refuse(plan->place, "%s must be true or false; mend the plan", key);
        plan->settings.text[option] = entry->argument       ? require_text(plan, value, key)
                                      : json_is_true(value) ? ""
                                                            : NULL;
        return;
    }
    refuse(plan->place, "%s has no parameter '%.60s'; remove it, or mend its name",
           commands[plan->settings.command].name, key);
}

void read_saved_plan(struct saved_plan *plan, const char *path, const struct settings *given)
{
    struct json_reader reader;
    json_begin(&reader, lines_open(source_open(path)));
    *plan = (struct saved_plan){.place.file = reader.lines->place.file};
    plan->root = json_read_object(&reader, LARGEST_PLAN, "a plan");
    if (!json_skip(&reader, EOF))
        refuse(reader.lines->place, "text follows the plan; give one plan at a time");
    release(reader.text.data);
    read_model(plan);

    json_t *parameters = member(plan->root, "parameters");
    if (!json_is_object(parameters))
        refuse(plan->place,
               "the plan has no parameters; add an object of the options that pose it");
    for (void *at = json_object_iter(parameters); at; at = json_object_iter_next(parameters, at)) {
        json_t *value = json_object_iter_value(at);
        if (json_is_null(value))
            continue;
        if (strcmp(json_object_iter_key(at), "columns") == 0)
            read_columns(plan, value);
        else
            read_parameter(plan, json_object_iter_key(at), value);
    }
    struct settings *settings = &plan->settings;
    for (enum option option = 0; option < OPTION_COUNT; option++)
        if (is_set(given, option) && options[option].traits & RECORDED &&
            takes_option(settings->command, option))
            settings->text[option] = given->text[option];
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (given->column[role])
            set_column(settings, text_of(roles[role].name), given->column[role], NOWHERE);
    settle_options(settings, plan->place);
    if (settings->sweep)
        refuse(plan->place, "%s must be one value in a plan", options[settings->swept].name);
}

static void state(const struct saved_plan *plan, makespan_claim *claim, const struct key *key,
                  size_t entry, json_t *value)
{
    if (!value)
        return;
    const char *text = require_text(plan, value, key->name);
    makespan_error error = makespan_claim_state(claim, key->field, entry, text);
    if (error == MAKESPAN_ERROR_MEMORY)
        fail_out_of_memory();
    if (error)
        refuse(plan->place, "%s '%.60s' is not a number; mend the plan", key->name, text);
}

static json_t *entry_at(const struct saved_plan *plan, json_t *list, size_t index,
                        const char *decision)
{
    json_t *entry = json_array_get(list, index);
    if (!json_is_object(entry) || !member(entry, decision))
        refuse(plan->place, "entry %zu of %s must be an object with '%s'; mend the plan", index + 1,
               schemas[plan->settings.command].list, decision);
    return entry;
}

/* The row that a value names, or 0 if it is none of the input's. */
static uint64_t row_of(const struct saved_plan *plan, json_t *value, const struct input *input)
{
    double row = strtod(require_text(plan, value, "row"), NULL);
    return row >= 1 && row <= (double)input->rows && row == (double)(uint64_t)row ? (uint64_t)row
                                                                                  : 0;
}

static void state_entry(struct saved_plan *plan, makespan_claim *claim, size_t index, json_t *entry,
                        const struct input *input)
{
    for (const struct key *key = schemas[plan->settings.command].entry_keys; key->name; key++)
        state(plan, claim, key, index, member(entry, key->name));
    uint64_t row = member(entry, "row") ? row_of(plan, member(entry, "row"), input) : 0;
    const char *name = json_string_value(member(entry, "name"));
    struct text real = row_name(input, row);
    if (row > 0 && name && *name && !is_empty(real) && !plan->rejection &&
        (strlen(name) != text_length(real) || memcmp(name, real.start, strlen(name)) != 0))
        plan->rejection =
            format_text("row %" PRIu64 ": the plan names it '%.60s', but the input '%.*s'", row,
                        name, QUOTED(real));
}

/* The decisions are in `order`, and the times in `files`. */
static void state_files(struct saved_plan *plan, makespan_claim *claim, const struct input *input)
{
    json_t *order = list_at(plan, "order"), *files = list_at(plan, "files");
    if (!order)
        refuse(plan->place,
               "the plan has no decisions: 'order' is missing; list the rows as they start");
    json_t **file_at = allocate(input->rows + 1, sizeof(json_t *));
    for (size_t index = 0; index < json_array_size(files); index++) {
        json_t *file = entry_at(plan, files, index, "row");
        uint64_t row = row_of(plan, member(file, "row"), input);
        if ((row == 0 || file_at[row]) && !plan->rejection)
            plan->rejection =
                format_text("row %.30s: %s", json_string_value(member(file, "row")),
                            row ? "it is twice in files" : "the input has no such row");
        file_at[row] = file_at[row] ? file_at[row] : file;
    }
    for (uint64_t row = 1; files && row <= input->rows && !plan->rejection; row++)
        if (!file_at[row])
            plan->rejection = format_text("row %" PRIu64 ": it is missing from files", row);

    size_t entries = json_array_size(order);
    bool *started = allocate(input->rows + 1, sizeof *started);
    for (size_t index = 0; index < entries; index++) {
        uint64_t row = row_of(plan, json_array_get(order, index), input);
        state(plan, claim, schemas[TRANSFER].entry_keys, index, json_array_get(order, index));
        if (row > 0 && file_at[row])
            state_entry(plan, claim, index, file_at[row], input);
        started[row] = true;
    }
    /* Only a file that is already done may be left out of the order, and then its times are 0. */
    for (uint64_t row = 1; row <= input->rows && !plan->rejection; row++) {
        if (started[row] || !file_at[row])
            continue;
        const char *start = json_string_value(member(file_at[row], "start"));
        const char *finish = json_string_value(member(file_at[row], "finish"));
        if ((start && strtod(start, NULL) != 0) || (finish && strtod(finish, NULL) != 0))
            plan->rejection =
                format_text("row %" PRIu64 ": the file has times, but never starts", row);
    }
}

static void free_claim(void *claim)
{
    makespan_claim_free(claim);
}

makespan_claim *make_claim(struct saved_plan *plan, const struct input *input)
{
    static const struct key results[] = {{"makespan", MAKESPAN_PLAN_MAKESPAN, false},
                                         {"lower_bound", MAKESPAN_PLAN_LOWER_BOUND, false}};
    makespan_claim *claim = makespan_claim_new();
    if (!claim)
        fail_out_of_memory();
    defer(free_claim, claim);
    enum command model = plan->settings.command;
    json_t *status = member(plan->root, "status"), *exact = member(plan->root, "makespan_exact");
    if (status && require_choice(require_text(plan, status, "status"), "optimal|feasible",
                                 plan->place, "the status") == 0)
        makespan_claim_optimal(claim);
    for (size_t i = 0; i < LENGTH(results); i++)
        state(plan, claim, &results[i], 0, member(plan->root, results[i].name));
    if (exact) {
        const char *text = require_text(plan, exact, "makespan_exact");
        bool whole = *text && strspn(text, "0123456789") == strlen(text);
        state(plan, claim, &(struct key){"makespan_exact", MAKESPAN_PLAN_MAKESPAN, false}, 0,
              whole ? json_string(format_text("%s/1", text)) : exact);
    }
    for (const struct key *key = schemas[model].totals; key->name; key++)
        state(plan, claim, key, 0, member(plan->root, key->name));

    json_t *list = list_at(plan, schemas[model].list);
    if (model == TRANSFER)
        state_files(plan, claim, input);
    for (size_t index = 0; model != TRANSFER && index < json_array_size(list); index++)
        state_entry(plan, claim, index,
                    entry_at(plan, list, index, model == FLEET ? "row" : "last"), input);
    return claim;
}
