/* The keys of a saved plan. JSON and CSV are written from these tables, and read back by them. */
#ifndef MAKESPAN_SCHEMA_H
#define MAKESPAN_SCHEMA_H

#include "options.h"

enum { SCHEMA_VERSION = 1 };

/* A list of keys ends with a NULL name. */
struct key {
    const char *name;
    makespan_field field;
    bool is_count;
};

struct schema {
    const char *list;             /* the key of the entries */
    const struct key *entry_keys; /* a name follows the row */
    const struct key *totals;     /* beside the makespan and its bound */
    const struct key *sweep_keys; /* beside the value and the status */
};

/* For each model. */
extern const struct schema schemas[];

const char *status_name(const makespan_plan *plan);

#endif
