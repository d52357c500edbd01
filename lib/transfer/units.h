/* The whole units in which a timeline counts: quanta of size, and ticks of time. */
#ifndef MAKESPAN_TRANSFER_UNITS_H
#define MAKESPAN_TRANSFER_UNITS_H

#include "queue.h"

struct units {
    uint64_t size_scale, share_unit;
    mpz_t quanta;                 /* in size_scale-ths of a size, times share_unit */
    mpz_t link_ticks, file_ticks; /* for one quantum, at the bandwidth and at the file rate */
    mpz_t latency;                /* in ticks */
    mpq_t tick;                   /* in seconds */
    size_t quantum_bits;          /* with latency, a quantum takes under 2^-quantum_bits s */
    size_t width;                 /* the limbs that hold any time */
};

void ms_units_init(struct units *units, const makespan_problem *problem, size_t slots);
void ms_units_clear(struct units *units);

/* The ticks that one quantum takes while `moving` files share the link. */
void ms_ticks_for_quantum(mpz_t ticks, const struct units *units, size_t moving);

#endif
