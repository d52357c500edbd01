#include <stdarg.h> /* before gmp.h, which then declares gmp_vsnprintf */

#include "check.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { DOUBLE_BITS = 52 };

static const char *const field_names[FIRST_COLUMN + COLUMN_COUNT] = {
    [MAKESPAN_PLAN_MAKESPAN] = "makespan",
    [MAKESPAN_PLAN_TASKS] = "tasks",
    [MAKESPAN_PLAN_MACHINES_USED] = "machines_used",
    [MAKESPAN_PLAN_MACHINE_TIME] = "machine_time",
    [MAKESPAN_PLAN_COST] = "cost",
    [MAKESPAN_PLAN_ITEMS] = "items",
    [MAKESPAN_PLAN_GREEDY] = "greedy",
    [MAKESPAN_PLAN_REMAINING] = "remaining",
    [MAKESPAN_ENTRY_ROW] = "row",
    [MAKESPAN_ENTRY_START] = "start",
    [MAKESPAN_ENTRY_FINISH] = "finish",
    [MAKESPAN_ENTRY_COUNT] = "count",
    [MAKESPAN_ENTRY_TASKS] = "tasks",
    [MAKESPAN_ENTRY_FIRST] = "first",
    [MAKESPAN_ENTRY_LAST] = "last",
    [MAKESPAN_ENTRY_WEIGHT] = "weight",
    [MAKESPAN_ENTRY_LOAD] = "load",
    [MAKESPAN_ENTRY_REPEAT] = "repeat",
};

void ms_check_at(struct check *check, const char *noun, uint64_t number)
{
    if (noun)
        snprintf(check->place, sizeof check->place, "%s %" PRIu64 ": ", noun, number);
    else
        check->place[0] = '\0';
}

bool ms_reject(struct check *check, const char *format, ...)
{
    char rule[MAKESPAN_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    gmp_vsnprintf(rule, sizeof rule, format, arguments);
    va_end(arguments);
    ms_plan_refuse(check->verdict, MAKESPAN_REJECTED, "%s%s", check->place, rule);
    return false;
}

bool ms_check_out_of_memory(struct check *check)
{
    check->error = ms_out_of_memory(check->problem);
    return false;
}

const char *ms_show(char *text, const mpq_t value)
{
    ms_write_decimal(mpq_numref(value), mpq_denref(value), 9, text, MAKESPAN_TEXT_SIZE);
    size_t length = strlen(text);
    while (text[length - 1] == '0')
        length--;
    text[length - (text[length - 1] == '.')] = '\0';
    return text;
}

bool ms_decision(struct check *check, size_t entry, makespan_field field, uint64_t *value)
{
    struct statements statements = ms_claim_statements(check->claim, entry);
    const char *text = ms_claim_next(check->claim, &statements, field);
    if (!text)
        return *value != REQUIRED || ms_reject(check, "%s is missing", field_names[field]);
    ms_claim_value(check->stated, text);
    mpz_srcptr whole = mpq_numref(check->stated);
    if (mpz_cmp_ui(mpq_denref(check->stated), 1) != 0 || mpz_sgn(whole) < 0 ||
        mpz_cmp_ui(whole, MAKESPAN_MAX) > 0)
        return ms_reject(check, "%s is %.40s, which is not a count", field_names[field], text);
    *value = mpz_get_ui(whole);
    return ms_confirm_count(check, entry, field, *value);
}

/* How far a decimal may be from the truth. Tools that rewrite JSON keep only a double. */
static void find_slack(struct check *check, const mpq_t truth)
{
    mpq_t places;
    mpq_init(places);
    mpq_set_ui(places, 1, check->approximate ? 1000000 : 2 * BILLION);
    mpq_div_2exp(check->slack, truth, DOUBLE_BITS);
    mpq_add(check->slack, check->slack, places);
    mpq_clear(places);
}

static bool confirm(struct check *check, size_t entry, makespan_field field, const mpq_t truth,
                    bool is_count)
{
    struct statements statements = ms_claim_statements(check->claim, entry);
    for (const char *text; (text = ms_claim_next(check->claim, &statements, field));) {
        bool fraction = ms_claim_value(check->stated, text);
        bool must_be_exact = is_count || (fraction && !check->rounded);
        if (mpq_equal(check->stated, truth))
            continue;
        mpq_sub(check->stated, check->stated, truth);
        mpq_abs(check->stated, check->stated);
        find_slack(check, truth);
        if (must_be_exact)
            return ms_reject(check, "%s is stated as %.100s, but is %Qd", field_names[field], text,
                             truth);
        if (mpq_cmp(check->stated, check->slack) > 0)
            return ms_reject(check, "%s is stated as %.100s, but is %s", field_names[field], text,
                             SHOWN(truth));
    }
    return true;
}

bool ms_confirm(struct check *check, size_t entry, makespan_field field, const mpq_t truth)
{
    return confirm(check, entry, field, truth, false);
}

bool ms_confirm_count(struct check *check, size_t entry, makespan_field field, uint64_t truth)
{
    mpq_t value;
    mpq_init(value);
    mpq_set_ui(value, truth, 1);
    bool right = confirm(check, entry, field, value, true);
    mpq_clear(value);
    return right;
}

bool ms_confirm_amount(struct check *check, size_t entry, makespan_field field, const mpz_t amount,
                       const mpq_t unit)
{
    mpq_t value;
    mpq_init(value);
    mpq_set_z(value, amount);
    mpq_mul(value, value, unit);
    bool right = ms_confirm(check, entry, field, value);
    mpq_clear(value);
    return right;
}

/* A weaker bound than the checker's own is still true. */
static bool confirm_bound(struct check *check, const mpq_t bound)
{
    struct statements statements = ms_claim_statements(check->claim, WHOLE_PLAN);
    const char *text;
    while ((text = ms_claim_next(check->claim, &statements, MAKESPAN_PLAN_LOWER_BOUND))) {
        ms_claim_value(check->stated, text);
        mpq_sub(check->stated, check->stated, bound);
        find_slack(check, bound);
        if (mpq_cmp(check->stated, check->slack) > 0)
            return ms_reject(check, "lower_bound is stated as %.100s, but only %s can be shown",
                             text, SHOWN(bound));
    }
    return true;
}

bool ms_conclude(struct check *check, const char *flaw)
{
    makespan_plan *verdict = check->verdict;
    mpq_srcptr makespan = verdict->totals[MAKESPAN_PLAN_MAKESPAN];
    mpq_srcptr bound = verdict->totals[MAKESPAN_PLAN_LOWER_BOUND];
    ms_check_at(check, NULL, 0);
    if (!ms_confirm(check, WHOLE_PLAN, MAKESPAN_PLAN_MAKESPAN, makespan))
        return false;

    /* Where any time may have been rounded, a gap under 1e-18 s is rounding. */
    mpq_sub(check->stated, makespan, bound);
    bool met = mpq_sgn(check->stated) <= 0 ||
               (check->approximate && mpq_cmp_ui(check->stated, 1, BILLION * BILLION) < 0);
    if (check->claim->optimal && flaw)
        return ms_reject(check, "the plan is called optimal, but %s", flaw);
    if (check->claim->optimal && !met)
        return ms_reject(check, "the plan is called optimal, but takes %s, and the %s is %s",
                         SHOWN(makespan), check->knows_best ? "best" : "lower bound", SHOWN(bound));
    verdict->status = met && !flaw ? MAKESPAN_OPTIMAL : MAKESPAN_FEASIBLE;
    ms_plan_set_count(verdict, MAKESPAN_PLAN_EXACT, !check->rounded);
    return confirm_bound(check, bound);
}
