/* What someone states about a plan. */
#ifndef MAKESPAN_CLAIM_H
#define MAKESPAN_CLAIM_H

#include "base.h"
#include "makespan.h"

/* Stands for the entry of a MAKESPAN_PLAN_* field. */
#define WHOLE_PLAN SIZE_MAX

struct statement {
    makespan_field field;
    size_t text; /* an offset */
};

struct makespan_claim {
    struct vector text;
    struct vector totals, cells; /* of statements */
    struct vector entry_starts;  /* of indices into cells */
    bool optimal;
};

struct statements {
    const struct statement *next, *end;
};

struct statements ms_claim_statements(const makespan_claim *claim, size_t entry);

/* The text of the next statement of this field, or NULL. */
const char *ms_claim_next(const makespan_claim *claim, struct statements *statements,
                          makespan_field field);

/* Reads text that makespan_claim_state() has accepted. Returns true for a fraction. */
bool ms_claim_value(mpq_t value, const char *text);

/* States all that a plan holds. */
makespan_error ms_claim_plan(makespan_claim *claim, const makespan_plan *plan);

#endif
