#include "claim.h"

#include <stdlib.h>
#include <string.h>

#include "plan.h"

enum { MOST_EXPONENT_DIGITS = 3, PLACES_FOR_ROUNDED = 12, MOST_SHORT_DIGITS = 19 };

makespan_claim *makespan_claim_new(void)
{
    return calloc(1, sizeof(makespan_claim));
}

void makespan_claim_free(makespan_claim *claim)
{
    if (!claim)
        return;
    struct claim_list *lists[] = {&claim->totals, &claim->entries, &claim->members};
    for (size_t i = 0; i < sizeof lists / sizeof(void *); i++) {
        free(lists[i]->text.data);
        free(lists[i]->starts.data);
    }
    free(claim);
}

void makespan_claim_optimal(makespan_claim *claim)
{
    claim->optimal = true;
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static bool skip_digits(const char **text, size_t most)
{
    size_t count = 0;
    for (; is_digit(**text); ++*text)
        count++;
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

/* Returns 10 to the power of how many it read. */
static uint64_t read_digits(const char **text, uint64_t *value)
{
    uint64_t scale = 1;
    *value = 0;
    for (int count = 0; count < MOST_SHORT_DIGITS && is_digit(**text); count++, scale *= 10)
        *value = *value * 10 + (uint64_t)(*(*text)++ - '0');
    return scale;
}

bool ms_claim_short(struct short_decimal *value, const char *text)
{
    uint64_t whole, part = 0;
    read_digits(&text, &whole);
    value->scale = 1;
    if (*text == '.') {
        text++;
        value->scale = read_digits(&text, &part);
    }
    value->digits = (uint128)whole * value->scale + part;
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

static bool is_total(makespan_field field)
{
    return (size_t)field < TOTAL_COUNT;
}

makespan_error makespan_claim_state(makespan_claim *claim, makespan_field field, size_t entry,
                                    const char *value)
{
    struct claim_list *list = is_total(field)          ? &claim->totals
                              : is_member_field(field) ? &claim->members
                                                       : &claim->entries;
    size_t begun = list->starts.length;
    bool in_order = entry == begun || (begun > 0 && entry == begun - 1);
    bool known = is_total(field) ? entry == 0 : column_of(field) < COLUMN_COUNT;
    if (!known || !in_order || !value || !is_number(value))
        return MAKESPAN_ERROR_INVALID;

    size_t size = strlen(value) + 1;
    if (!ms_reserve(&list->text, 1 + size, 1) || !ms_reserve(&list->starts, 1, sizeof(size_t)))
        return MAKESPAN_ERROR_MEMORY;
    if (entry == begun)
        ((size_t *)list->starts.data)[list->starts.length++] = list->text.length;
    unsigned char *statement = (unsigned char *)list->text.data + list->text.length;
    statement[0] = (unsigned char)field;
    memcpy(statement + 1, value, size);
    list->text.length += 1 + size;
    return MAKESPAN_OK;
}

struct statements ms_claim_statements(const makespan_claim *claim, size_t index,
                                      makespan_field field)
{
    const struct claim_list *list = is_total(field)          ? &claim->totals
                                    : is_member_field(field) ? &claim->members
                                                             : &claim->entries;
    const char *text = list->text.data;
    const size_t *starts = list->starts.data;
    index = index == WHOLE_PLAN ? 0 : index;
    if (index >= list->starts.length)
        return (struct statements){NULL, NULL, field};
    size_t end = index + 1 < list->starts.length ? starts[index + 1] : list->text.length;
    return (struct statements){text + starts[index], text + end, field};
}

const char *ms_claim_next(struct statements *statements)
{
    while (statements->next != statements->end) {
        unsigned char field = (unsigned char)*statements->next;
        const char *text = statements->next + 1;
        statements->next = text + strlen(text) + 1;
        if (field == statements->field)
            return text;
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
        error = state_fields(claim, plan, MAKESPAN_ENTRY_ROW, ENTRY_COLUMNS, entry);
    for (size_t member = 0; member < makespan_plan_members(plan) && !error; member++)
        error = state_fields(claim, plan, MAKESPAN_MEMBER_ROW, MEMBER_COLUMNS, member);
    return error;
}
