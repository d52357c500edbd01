#include "claim.h"

#include <stdlib.h>
#include <string.h>

#include "plan.h"

enum { MOST_EXPONENT_DIGITS = 3, PLACES_FOR_ROUNDED = 12 };

static const char digits[] = "0123456789";

makespan_claim *makespan_claim_new(void)
{
    return calloc(1, sizeof(makespan_claim));
}

void makespan_claim_free(makespan_claim *claim)
{
    if (!claim)
        return;
    free(claim->text.data);
    free(claim->totals.data);
    free(claim->cells.data);
    free(claim->entry_starts.data);
    free(claim);
}

void makespan_claim_optimal(makespan_claim *claim)
{
    claim->optimal = true;
}

static bool skip_digits(const char **text, size_t most)
{
    size_t count = strspn(*text, digits);
    *text += count;
    return count > 0 && count <= most;
}

static bool is_number(const char *text)
{
    if (strlen(text) >= MAKESPAN_TEXT_SIZE)
        return false;
    text += *text == '-';
    if (!skip_digits(&text, SIZE_MAX))
        return false;
    if (*text == '/') {
        text += 1 + strspn(text + 1, "0");
        return skip_digits(&text, SIZE_MAX) && *text == '\0';
    }
    if (*text == '.') {
        text++;
        if (!skip_digits(&text, SIZE_MAX))
            return false;
    }
    if (*text == 'e' || *text == 'E') {
        text += text[1] == '+' || text[1] == '-' ? 2 : 1;
        if (!skip_digits(&text, MOST_EXPONENT_DIGITS))
            return false;
    }
    return *text == '\0';
}

bool ms_claim_value(mpq_t value, const char *text)
{
    bool fraction = strchr(text, '/') != NULL;
    if (fraction) {
        mpq_set_str(value, text, 10);
    } else {
        char plain[MAKESPAN_TEXT_SIZE];
        size_t length = 0;
        long exponent = 0;
        for (bool past_point = false; *text && *text != 'e' && *text != 'E'; text++) {
            exponent -= past_point;
            past_point = past_point || *text == '.';
            if (*text != '.')
                plain[length++] = *text;
        }
        plain[length] = '\0';
        exponent += *text ? strtol(text + 1, NULL, 10) : 0;
        mpz_set_str(mpq_numref(value), plain, 10);
        mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
        if (exponent > 0) {
            mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
            mpz_set_ui(mpq_denref(value), 1);
        }
    }
    mpq_canonicalize(value);
    return fraction;
}

makespan_error makespan_claim_state(makespan_claim *claim, makespan_field field, size_t entry,
                                    const char *value)
{
    bool total = (size_t)field < TOTAL_COUNT;
    size_t entries = claim->entry_starts.length;
    bool begins_entry = !total && entry == entries;
    bool in_order = total ? entry == 0 : begins_entry || (entries > 0 && entry == entries - 1);
    bool known = total || (size_t)field - FIRST_COLUMN < COLUMN_COUNT;
    if (!known || !in_order || !value || !is_number(value))
        return MAKESPAN_ERROR_INVALID;

    size_t size = strlen(value) + 1;
    struct vector *list = total ? &claim->totals : &claim->cells;
    if (!ms_reserve(&claim->text, size, 1) || !ms_reserve(list, 1, sizeof(struct statement)) ||
        !ms_reserve(&claim->entry_starts, 1, sizeof(size_t)))
        return MAKESPAN_ERROR_MEMORY;
    if (begins_entry)
        ((size_t *)claim->entry_starts.data)[claim->entry_starts.length++] = list->length;
    ((struct statement *)list->data)[list->length++] =
        (struct statement){field, claim->text.length};
    memcpy((char *)claim->text.data + claim->text.length, value, size);
    claim->text.length += size;
    return MAKESPAN_OK;
}

struct statements ms_claim_statements(const makespan_claim *claim, size_t entry)
{
    const struct vector *list = entry == WHOLE_PLAN ? &claim->totals : &claim->cells;
    const struct statement *all = list->data;
    const size_t *starts = claim->entry_starts.data;
    if (list->length == 0)
        return (struct statements){NULL, NULL};
    if (entry == WHOLE_PLAN)
        return (struct statements){all, all + list->length};
    bool last = entry + 1 == claim->entry_starts.length;
    return (struct statements){all + starts[entry],
                               all + (last ? list->length : starts[entry + 1])};
}

const char *ms_claim_next(const makespan_claim *claim, struct statements *statements,
                          makespan_field field)
{
    while (statements->next != statements->end) {
        const struct statement *statement = statements->next++;
        if (statement->field == field)
            return (const char *)claim->text.data + statement->text;
    }
    return NULL;
}

static makespan_error state_fields(makespan_claim *claim, const makespan_plan *plan, int first,
                                   int count, size_t entry)
{
    bool exact = makespan_get_count(plan, MAKESPAN_PLAN_EXACT, 0) == 1;
    makespan_error error = MAKESPAN_OK;
    for (int index = first; index < first + count && !error; index++) {
        makespan_field field = (makespan_field)index;
        char text[MAKESPAN_TEXT_SIZE];
        if (!makespan_plan_has(plan, field))
            continue;
        if (exact)
            makespan_get_fraction(plan, field, entry, text, sizeof text);
        else
            makespan_get_decimal(plan, field, entry, PLACES_FOR_ROUNDED, text, sizeof text);
        error = makespan_claim_state(claim, field, entry, text);
    }
    return error;
}

makespan_error ms_claim_plan(makespan_claim *claim, const makespan_plan *plan)
{
    claim->optimal = makespan_plan_status(plan) == MAKESPAN_OPTIMAL;
    makespan_error error = state_fields(claim, plan, 0, TOTAL_COUNT, 0);
    for (size_t entry = 0; entry < makespan_plan_entries(plan) && !error; entry++)
        error = state_fields(claim, plan, FIRST_COLUMN, COLUMN_COUNT, entry);
    return error;
}
