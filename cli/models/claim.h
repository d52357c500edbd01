/* What a saved plan states, on its way to the library's checker. */
#ifndef MAKESPAN_CLAIM_H
#define MAKESPAN_CLAIM_H

#include "model.h"
#include "read/json/document.h"

struct claim {
    struct place place; /* of the plan */
    const struct json_value *root;
    struct job *job; /* with the input loaded */
    makespan_claim *stated;
    const char *rejection; /* a broken rule that the library's checker cannot see, or NULL */
    bool decisions_only;   /* set by a model that scores the plan on an input that has changed */
};

/* Has the job's model state its lists, and states the totals. */
void state_plan(struct claim *claim);

/* Keeps the first rule that is broken. */
PRINTF_LIKE(2) void claim_reject(struct claim *claim, const char *format, ...);

const struct json_value *claim_member(const struct claim *claim, const struct json_value *object,
                                      const char *key);

/* The text of a number or a string. Any other value is refused as `what`. */
const char *claim_text(const struct claim *claim, const struct json_value *value, const char *what);

/* The plan's array for a list, or NULL. If it holds the decisions, it must be there. */
const struct json_value *claim_list(const struct claim *claim, const struct list *list,
                                    bool holds_decisions);

/* Refuses an entry of a list, counted from 0, unless it is an object with this key. */
void require_decision(const struct claim *claim, const struct list *list,
                      const struct json_value *entry, size_t index, const char *key);

/* The row that a value names, or 0 if it is none of the input's. */
uint64_t claim_row(const struct claim *claim, const struct json_value *value);

void state_text(struct claim *claim, const struct key *key, size_t index, const char *text);

/* States a value, unless it is NULL. */
void state_value(struct claim *claim, const struct key *key, size_t index,
                 const struct json_value *value);

/* States an object's numbers, and compares any name in it with that of its row. */
void state_entry(struct claim *claim, const struct key *keys, size_t index,
                 const struct json_value *entry);

/* States a list of decisions in its order. Unless it is bare, each entry must have the key. */
void state_list(struct claim *claim, const struct list *list, const char *key);

#endif
