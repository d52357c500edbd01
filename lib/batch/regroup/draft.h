/* A grouping that changes by exchanges between two batches, and that keeps the pool's the best. */
#ifndef MAKESPAN_REGROUP_DRAFT_H
#define MAKESPAN_REGROUP_DRAFT_H

#include "pool.h"

struct rider {
    uint64_t share;       /* as in struct demand */
    uint32_t time, size;  /* both rough; a full batch has a size of 2^SIZE_BITS */
    uint32_t batch, next; /* the next in its batch is no slower */
    bool moves;           /* the caller sets this to propose an exchange */
    bool differs;         /* it has moved since the pool last took the grouping */
};

struct draft_batch {
    uint64_t room; /* in shares */
    uint32_t first, items;
};

struct draft {
    struct pool *pool;
    struct rider *riders; /* one for each piece */
    struct draft_batch *batches;
    uint32_t *empty, empty_count; /* labels */
    uint32_t *moved, moved_count; /* the pieces that differ */
    struct wide time;
};

/* Begins as the pool's grouping. Returns false if memory runs out. It must be cleared either way.
 */
bool ms_draft_init(struct draft *draft, struct pool *pool);
void ms_draft_clear(struct draft *draft);

/* An energy is a rough time, times 2^ENERGY_BITS. */
enum { ENERGY_BITS = 20 };
#define FORBIDDEN INT64_MAX

/* The energy of two batches after the proposed exchange, whose shares must fit; or FORBIDDEN. */
int64_t ms_draft_energy(const struct draft *draft, const uint32_t labels[static 2]);

/* Makes the exchange. If the second batch is empty, it must be the last of the empty ones. */
void ms_draft_exchange(struct draft *draft, const uint32_t labels[static 2]);

#endif
