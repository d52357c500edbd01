/* A saved split names its tasks, so it is matched with the input by name.
 *
 * If its fingerprint shows that it was made for other tasks or times, its own times are history.
 * Its decisions are then scored on the tasks that it and the input share.
 */
#include <stdlib.h>

#include "models/claim.h"
#include "models/words.h"
#include "split.h"

static const struct key *key_named(const struct list *list, const char *name)
{
    const struct key *key = list->keys;
    while (strcmp(key->name, name) != 0)
        key++;
    return key;
}

static struct string_table names_of_rows(const struct input *input)
{
    struct string_table names = {0};
    for (uint64_t row = 1; row <= input->rows; row++)
        string_table_add(&names, row_name(input, row));
    return names;
}

static const struct json_value *first_assignment(const struct claim *claim)
{
    return json_first(claim_list(claim, &split_assignments, true));
}

static struct text name_in(const struct claim *claim, const struct json_value *assignment)
{
    return text_of(claim_text(claim, claim_member(claim, assignment, "name"), "name"));
}

static _Noreturn void reject_name(const struct claim *claim, struct text name, const char *fault)
{
    fail(NO_PLAN, claim->place, "rejected: '%.*s' %s", (int)MIN(text_length(name), 300), name.start,
         fault);
}

/* The plan's names, in its order. None may be there twice. */
static struct string_table names_in_plan(const struct claim *claim)
{
    struct string_table names = {0};
    for (const struct json_value *at = first_assignment(claim); at; at = json_after(at)) {
        uint32_t index = names.count;
        require_decision(claim, &split_assignments, at, index, "name");
        require_decision(claim, &split_assignments, at, index, "machine");
        if (string_table_add(&names, name_in(claim, at)) < index)
            reject_name(claim, name_in(claim, at), "is assigned twice");
    }
    return names;
}

static void require_same_names(const struct claim *claim, const struct string_table *planned,
                               const struct string_table *rows)
{
    for (uint32_t number = 0; number < planned->count; number++)
        if (string_table_find(rows, string_table_at(planned, number)) == NO_NAME)
            reject_name(claim, string_table_at(planned, number), "is not a task of the input");
    for (uint32_t row = 0; row < rows->count; row++)
        if (string_table_find(planned, string_table_at(rows, row)) == NO_NAME)
            reject_name(claim, string_table_at(rows, row), "is assigned to no machine");
}

static bool is_outdated(const struct claim *claim)
{
    const struct split *split = claim->job->report.own;
    const char *stated = json_text(claim_member(claim, claim->root, "fingerprint"));
    return stated && strcmp(stated, split->fingerprint.text) != 0;
}

static void tell_of_drift(struct claim *claim, uint64_t added, uint64_t deleted)
{
    struct job *job = claim->job;
    const char *planned = json_text(claim_member(claim, claim->root, "makespan"));
    struct buffer account = {0};
    buffer_print(&account, "The input has changed since the plan was made");
    if (planned)
        buffer_print(
            &account, ", when it took %s",
            human_time(MIN(MAX(strtod(planned, NULL), 0), 1e30), is_timed(&job->report)).text);
    buffer_print(&account, ".");
    if (deleted > 0)
        buffer_print(&account, " %s gone.", counted(deleted, "task is", "tasks are").text);
    if (added > 0)
        buffer_print(&account, " %s new: no machine of this plan would run %s.",
                     counted(added, "task is", "tasks are").text, added == 1 ? "it" : "them");
    if (job->format != FORMAT_TEXT)
        notice(claim->place, "%s", account.data);
    job->input.account = format_text("%s %s", account.data, job->input.account);
}

/* Poses the problem again, with only the plan's tasks, in the plan's order. */
static void keep_shared_tasks(struct claim *claim, const struct string_table *planned,
                              const struct string_table *rows)
{
    const struct split *split = claim->job->report.own;
    struct tasks shared = {.duration = allocate(planned->count, sizeof *shared.duration)};
    for (uint32_t number = 0; number < planned->count; number++) {
        uint32_t row = string_table_find(rows, string_table_at(planned, number));
        if (row != NO_NAME)
            shared.duration[string_table_add(&shared.names, string_table_at(rows, row))] =
                split->duration[row];
    }
    const char *total = json_text(claim_member(claim, claim->root, "tasks"));
    if (total && strtod(total, NULL) != planned->count)
        fail(NO_PLAN, claim->place, "rejected: the plan states %.30s tasks, but assigns %s", total,
             counted(planned->count, "", "").text);
    if (shared.names.count == 0)
        require_same_names(claim, planned, rows);
    tell_of_drift(claim, rows->count - shared.names.count, planned->count - shared.names.count);
    pose_tasks(claim->job, &shared);
}

static void state_assignments(struct claim *claim, const struct string_table *rows)
{
    const struct key *machine = key_named(&split_assignments, "machine");
    size_t index = 0;
    for (const struct json_value *at = first_assignment(claim); at; at = json_after(at)) {
        uint32_t row = string_table_find(rows, name_in(claim, at));
        if (row == NO_NAME)
            continue;
        state_text(claim, key_named(&split_assignments, "name"), index, phrase("%u", row + 1).text);
        if (claim->decisions_only)
            state_value(claim, machine, index, claim_member(claim, at, machine->name));
        else
            state_entry(claim, split_assignments.keys, index, at);
        index++;
    }
}

void state_split(struct claim *claim)
{
    struct string_table planned = names_in_plan(claim), rows = names_of_rows(&claim->job->input);
    claim->decisions_only = is_outdated(claim);
    if (claim->decisions_only) {
        keep_shared_tasks(claim, &planned, &rows);
        string_table_release(&rows);
        rows = names_of_rows(&claim->job->input);
    } else {
        require_same_names(claim, &planned, &rows);
    }
    state_assignments(claim, &rows);
    if (!claim->decisions_only && claim_list(claim, &split_machines, false))
        state_list(claim, &split_machines, "machine");
    string_table_release(&planned);
    string_table_release(&rows);
}
