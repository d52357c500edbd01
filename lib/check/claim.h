/* What someone states about a plan. */
#ifndef MAKESPAN_CLAIM_H
#define MAKESPAN_CLAIM_H

#include "base.h"
#include "makespan.h"

/* Stands for the entry of a MAKESPAN_PLAN_* field. */
#define WHOLE_PLAN SIZE_MAX

/* Statements lie end to end, each a byte for its field and then its text. */
struct claim_list {
    struct vector text;
    struct vector starts; /* of size_t: where each entry's or member's statements begin */
};

struct makespan_claim {
    struct claim_list totals, entries, members;
    bool optimal;
};

struct statements {
    const char *next, *end;
    makespan_field field;
};

/* What is stated of one field of an entry, of a member or of the whole plan. */
struct statements ms_claim_statements(const makespan_claim *claim, size_t index,
                                      makespan_field field);

/* The text of the next statement, or NULL. */
const char *ms_claim_next(struct statements *statements);

/* Reads text that makespan_claim_state() has accepted. Returns true for a fraction. */
bool ms_claim_value(mpq_t value, const char *text);

/* digits / scale, where the scale is a power of ten. */
struct short_decimal {
    uint128 digits;
    uint64_t scale;
};

/* Reads text of up to 19 digits, and perhaps a point and up to 19 more. Returns false for other. */
bool ms_claim_short(struct short_decimal *value, const char *text);

/* States all that a plan holds. */
makespan_error ms_claim_plan(makespan_claim *claim, const makespan_plan *plan);

#endif
