/* What the library's tests share: a seeded generator, and assertions on plans. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <gmp.h>

#include "makespan.h"

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define OK(call) assert_int_equal(call, MAKESPAN_OK)
#define TEST(name) static void name(void **state __attribute__((unused)))

static inline uint64_t between(uint64_t low, uint64_t high)
{
    static uint64_t state = 20261221;
    state = state * 6364136223846793005U + 1442695040888963407U;
    uint64_t mixed = (state ^ state >> 32) * 0x9e3779b97f4a7c15U;
    return low + (mixed ^ mixed >> 29) % (high - low + 1);
}

static inline bool one_in(uint64_t chances)
{
    return between(1, chances) == 1;
}

static inline makespan_plan *solve(makespan_problem *problem)
{
    makespan_plan *plan = NULL;
    OK(makespan_solve(problem, &plan));
    return plan;
}

static inline void read_field(mpq_t value, const makespan_plan *plan, makespan_field field,
                              size_t entry)
{
    char text[MAKESPAN_TEXT_SIZE];
    assert_in_range(makespan_get_fraction(plan, field, entry, text, sizeof text), 1,
                    sizeof text - 1);
    mpq_set_str(value, text, 10);
}

/* Exactly equal if the plan calls itself exact, and otherwise within 1e-9. */
static inline void assert_field(const makespan_plan *plan, makespan_field field, size_t entry,
                                const mpq_t expected)
{
    mpq_t error;
    mpq_init(error);
    read_field(error, plan, field, entry);
    mpq_sub(error, error, expected);
    mpq_abs(error, error);
    bool right = makespan_get_count(plan, MAKESPAN_PLAN_EXACT, 0)
                     ? mpq_sgn(error) == 0
                     : mpq_cmp_ui(error, 1, 1000000000) < 0;
    mpq_clear(error);
    if (!right)
        fail_msg("field %d of entry %zu is %.12f, not %.12f", (int)field, entry,
                 makespan_get_double(plan, field, entry), mpq_get_d(expected));
}

static inline void assert_fraction(const makespan_plan *plan, makespan_field field,
                                   const char *expected)
{
    char text[MAKESPAN_TEXT_SIZE];
    makespan_get_fraction(plan, field, 0, text, sizeof text);
    assert_string_equal(text, expected);
}

static inline void assert_checker_accepts(makespan_problem *problem, const makespan_plan *plan)
{
    makespan_plan *verdict = NULL;
    OK(makespan_verify(problem, plan, &verdict));
    assert_string_equal(makespan_plan_reason(verdict), "");
    /* The checker may prove more than a search that had little effort. */
    bool proves_more = makespan_plan_has(plan, MAKESPAN_PLAN_COST_BOUND) &&
                       makespan_plan_status(verdict) == MAKESPAN_OPTIMAL;
    if (!proves_more && !makespan_get_count(verdict, MAKESPAN_PLAN_UNCONFIRMED, 0))
        assert_int_equal(makespan_plan_status(verdict), makespan_plan_status(plan));
    makespan_plan_free(verdict);
}

#endif
