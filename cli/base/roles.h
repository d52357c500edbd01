/* The parts that columns play, and the headers that name them. */
#ifndef MAKESPAN_ROLES_H
#define MAKESPAN_ROLES_H

#include "quantity.h"

enum role {
    ROLE_NAME,
    ROLE_SIZE,
    ROLE_DONE,
    ROLE_STARTUP,
    ROLE_TASK_TIME,
    ROLE_WEIGHT,
    ROLE_DURATION,
    ROLE_SPEED,
    ROLE_REPEAT, /* the count column */
    ROLE_PRICE,
    ROLE_COUNT
};

struct role_entry {
    const char *name;
    bool positive; /* its values must be above 0 */
    enum quantity quantity;
    /* Headers, without spaces or punctuation. The second list counts only if no header is in
     * the first, and its earlier words come before its later ones. */
    const char *usual, *possible;
};

extern const struct role_entry roles[ROLE_COUNT];

/* What a model wants of a role. Of the roles that are ALTERNATIVE, a file must have one. */
enum need { UNUSED, OPTIONAL, NEEDED, ALTERNATIVE };

static inline bool is_required(enum need need)
{
    return need >= NEEDED;
}

/* What a header says of one role. */
struct heading {
    size_t rank; /* 0 if it does not name the role; 1 is best */
    struct unit unit;
    bool has_unit;
    struct text unknown_unit; /* in brackets, if any */
    uint64_t period;          /* of a speed, in seconds; 0 if it states none */
};

struct heading read_heading(struct text header, enum role role);

/* Whether two headers differ only in letter case, spaces and punctuation. */
bool same_heading(struct text a, struct text b);

#endif
