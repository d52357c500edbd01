/* A listing's sizes. Tools write them in the user's locale, and round them if they add a unit. */
#ifndef MAKESPAN_SIZES_H
#define MAKESPAN_SIZES_H

#include "base/human.h"
#include "base/quantity.h"
#include "pattern.h"

struct size {
    fixed bytes;
    fixed error; /* the most by which rounding may have changed it */
};

#define BYTES(count) ((fixed)(count)*FIXED_ONE)

/* `given` is what --unit and --decimal say. A bad size is refused. */
struct size read_size(const struct fields *fields, const struct reading *given, bool in_thousands,
                      struct place place);

/* Whether a size and a sum of sizes could be equal, for all their rounding. */
static inline bool sizes_agree(struct size a, struct size b)
{
    return MAX(a.bytes, b.bytes) - MIN(a.bytes, b.bytes) <= a.error + b.error;
}

static inline void add_size(struct size *sum, struct size size)
{
    sum->bytes += size.bytes;
    sum->error += size.error;
}

static inline struct phrase human_size(fixed bytes)
{
    return human_amount(to_double(bytes), "B");
}

#endif
