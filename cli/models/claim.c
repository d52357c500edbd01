#include "claim.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

#include "base/progress.h"

void claim_reject(struct claim *claim, const char *format, ...)
{
    char rule[MAKESPAN_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(rule, sizeof rule, format, arguments);
    va_end(arguments);
    if (!claim->rejection)
        claim->rejection = format_text("%s", rule);
}

const struct json_value *claim_member(const struct claim *claim, const struct json_value *object,
                                      const char *key)
{
    return json_member(object, key, claim->place);
}

const char *claim_text(const struct claim *claim, const struct json_value *value, const char *what)
{
    const char *text = json_text(value);
    if (!text)
        refuse(claim->place, "%.60s must be a number or a string; mend the plan", what);
    return text;
}

const struct json_value *claim_list(const struct claim *claim, const struct list *list,
                                    bool holds_decisions)
{
    const struct json_value *array = claim_member(claim, claim->root, list->name);
    if (array && array->kind != JSON_ARRAY)
        refuse(claim->place, "%s must be an array; mend the plan", list->name);
    if (!array && holds_decisions)
        refuse(claim->place,
               "the plan has no decisions: '%s' is missing; write it without --summary",
               list->name);
    return array;
}

void require_decision(const struct claim *claim, const struct list *list,
                      const struct json_value *entry, size_t index, const char *key)
{
    if (entry->kind != JSON_OBJECT || !claim_member(claim, entry, key))
        refuse(claim->place, "entry %zu of %s must be an object with '%s'; mend the plan",
               index + 1, list->name, key);
}

uint64_t claim_row(const struct claim *claim, const struct json_value *value)
{
    double row = strtod(claim_text(claim, value, "row"), NULL);
    bool in_range = row >= 1 && row <= (double)claim->job->input.rows;
    return in_range && row == (double)(uint64_t)row ? (uint64_t)row : 0;
}

void state_text(struct claim *claim, const struct key *key, size_t index, const char *text)
{
    makespan_error error = makespan_claim_state(claim->stated, key->field, index, text);
    if (error == MAKESPAN_ERROR_MEMORY)
        fail_out_of_memory();
    if (error)
        refuse(claim->place, "%s '%.60s' is not a number; mend the plan", key->name, text);
}

void state_value(struct claim *claim, const struct key *key, size_t index,
                 const struct json_value *value)
{
    if (value)
        state_text(claim, key, index, claim_text(claim, value, key->name));
}

static void compare_name(struct claim *claim, const struct json_value *entry, const char *name)
{
    const struct json_value *stated_row = claim_member(claim, entry, "row");
    uint64_t row = stated_row ? claim_row(claim, stated_row) : 0;
    struct text real = row_name(&claim->job->input, row);
    bool same = strlen(name) == text_length(real) && memcmp(name, real.start, strlen(name)) == 0;
    if (*name && !is_empty(real) && !same)
        claim_reject(claim, "row %" PRIu64 ": the plan names it '%.60s', but the input '%.*s'", row,
                     name, QUOTED(real));
}

void state_entry(struct claim *claim, const struct key *keys, size_t index,
                 const struct json_value *entry)
{
    for (const struct key *key = keys; key->name; key++) {
        const struct json_value *value = claim_member(claim, entry, key->name);
        if (key->kind == KEY_FLAG && value && value->kind == JSON_TRUE)
            state_text(claim, key, index, "1");
        else if (key->kind != KEY_TEXT && key->kind != KEY_FLAG)
            state_value(claim, key, index, value);
        else if (key->kind == KEY_TEXT && !key->text && json_text(value))
            compare_name(claim, entry, json_text(value));
    }
    if (index % 4096 == 0)
        progress_show("checking", index, "rows", -1);
}

void state_list(struct claim *claim, const struct list *list, const char *key)
{
    const struct json_value *entry = json_first(claim_list(claim, list, true));
    for (size_t index = 0; entry; entry = json_after(entry), index++) {
        if (list->bare) {
            state_value(claim, list->keys, index, entry);
        } else {
            require_decision(claim, list, entry, index, key);
            state_entry(claim, list->keys, index, entry);
        }
    }
}

static void free_claim(void *claim)
{
    makespan_claim_free(claim);
}

/* A whole number here is a fraction too, and so must be exact. */
static void state_exact_makespan(struct claim *claim)
{
    static const struct key key = KEY("makespan_exact", PLAN_MAKESPAN, TIME);
    const struct json_value *exact = claim_member(claim, claim->root, key.name);
    if (!exact)
        return;
    const char *text = claim_text(claim, exact, key.name);
    bool whole = *text && strspn(text, "0123456789") == strlen(text);
    state_text(claim, &key, 0, whole ? format_text("%s/1", text) : text);
}

void state_plan(struct claim *claim)
{
    static const struct key results[] = {
        KEY("makespan", PLAN_MAKESPAN, TIME), KEY("lower_bound", PLAN_LOWER_BOUND, TIME), {0}};
    const struct model *model = claim->job->model;
    claim->stated = makespan_claim_new();
    if (!claim->stated)
        fail_out_of_memory();
    defer(free_claim, claim->stated);
    model->state(claim);
    if (claim->decisions_only)
        return;
    const struct json_value *status = claim_member(claim, claim->root, "status");
    if (status && require_choice(claim_text(claim, status, "status"), "optimal|feasible",
                                 claim->place, "the status") == 0)
        makespan_claim_optimal(claim->stated);
    state_entry(claim, results, 0, claim->root);
    state_exact_makespan(claim);
    state_entry(claim, model->view(claim->job->settings)->totals, 0, claim->root);
}
