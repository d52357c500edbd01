/* A contest file's numbers, read one at a time. This plain path alone decides what is an error. */
#ifndef MAKESPAN_FIELDS_H
#define MAKESPAN_FIELDS_H

#include "read/contest/tokens.h"
#include "statements.h"

/* Takes the next token, which must exist, and gives its line. A size comes back in bytes. */
fixed read_field(struct tokens *tokens, struct settings *settings, const struct field *field,
                 uint64_t *line);

#endif
