/* What the models' sentences share. */
#ifndef MAKESPAN_WORDS_H
#define MAKESPAN_WORDS_H

#include "model.h"

/* Gives the job's report its view and its sentences. */
void describe_job(struct job *job);

void add_note(struct report *report, struct phrase note);

/* Adds a clause, if it is wanted, to a line of clauses that commas part. */
void add_clause(struct phrase *line, bool wanted, struct phrase clause);

/* Whether an option has one value above 0, and is not swept. */
bool is_fixed(const struct report *report, enum option option);
struct phrase option_time(const struct report *report, enum option option);
uint64_t option_count(const struct report *report, enum option option);

/* The plan's makespan and its status, as in "Finishes in ...". */
struct phrase finish_time(const struct report *report);

/* For a model's `distance`: how far the makespan is above its bound, which is called `bound_name`.
 */
struct phrase distance_to_bound(const struct report *report, const char *bound_name);

#endif
