/* The whole units in which a timeline counts: grains of size, and beats of time. */
#ifndef MAKESPAN_TRANSFER_UNITS_H
#define MAKESPAN_TRANSFER_UNITS_H

#include "queue.h"

struct units {
    uint64_t size_scale, share_unit;
    mpz_t grains;                 /* in size_scale-ths of a size, times share_unit */
    mpz_t link_beats, file_beats; /* for one grain, at the bandwidth and at the file rate */
    mpz_t latency;                /* in beats */
    mpq_t beat;                   /* in seconds */
    size_t grain_bits;            /* with latency, a grain takes under 2^-grain_bits s */
    size_t width;                 /* the limbs that hold any time */
};

void ms_units_init(struct units *units, const makespan_problem *problem, size_t slots);
void ms_units_clear(struct units *units);

/* The beats that one grain takes while `moving` files share the link. */
void ms_beats_for_grain(mpz_t beats, const struct units *units, size_t moving);

#endif
