/* Every size left is whole quanta, and a quantum takes whole ticks however many files move. With
 * latency, that too is whole quanta at either rate, and a quantum takes under 2^-70 s. */
#include "units.h"

enum { LEAST_QUANTUM_BITS = 70 };

/* 2^20 * 3^12 * 5^5 * 7^3. Quanta that divide by few files evenly keep short queues exact. */
#define SMOOTH (UINT64_C(1048576) * 531441 * 3125 * 343)

void ms_ticks_for_quantum(mpz_t ticks, const struct units *units, size_t moving)
{
    mpz_mul_ui(ticks, units->link_ticks, moving);
    if (mpz_cmp(ticks, units->file_ticks) < 0)
        mpz_set(ticks, units->file_ticks);
}

/* The coarsest quantum in which every size left is whole, and the tick that goes with it. */
static void choose_coarsest(struct units *units, const makespan_problem *problem)
{
    const struct file *files = problem->rows.data;
    units->size_scale = 1;
    units->share_unit = WHOLE_FILE;
    for (const struct file *file = files; file < files + problem->rows.length; file++) {
        if (file->billionths > 0)
            units->size_scale = BILLION;
        if (file->share_left != WHOLE_FILE)
            units->share_unit = ms_common_divisor(file->share_left, units->share_unit);
    }
    mpz_set_ui(units->quanta, 1);

    mpq_t bandwidth, ratio;
    mpq_inits(bandwidth, ratio, NULL);
    ms_option_fraction(bandwidth, problem, MAKESPAN_OPT_BANDWIDTH);
    if (problem->given[MAKESPAN_OPT_FILE_RATE]) {
        ms_option_fraction(ratio, problem, MAKESPAN_OPT_FILE_RATE);
        mpq_div(ratio, bandwidth, ratio);
    }
    mpz_set(units->file_ticks, mpq_numref(ratio));
    mpz_set(units->link_ticks, mpq_denref(ratio));
    mpq_set_z(units->tick, units->link_ticks);
    mpz_mul_ui(mpq_numref(units->tick), mpq_numref(units->tick), units->size_scale);
    mpz_mul_ui(mpq_numref(units->tick), mpq_numref(units->tick), WHOLE_FILE / units->share_unit);
    mpq_mul(units->tick, units->tick, bandwidth);
    mpq_inv(units->tick, units->tick);
    mpq_clears(bandwidth, ratio, NULL);
}

/* The most bits for which the slowest quantum takes under 2^-bits s. It may be negative. */
static long count_quantum_bits(const struct units *units, size_t slots)
{
    mpz_t time;
    mpz_init(time);
    ms_ticks_for_quantum(time, units, slots);
    mpz_mul(time, time, mpq_numref(units->tick));
    long bits =
        (long)mpz_sizeinbase(mpq_denref(units->tick), 2) - 1 - (long)mpz_sizeinbase(time, 2);
    mpz_clear(time);
    return bits;
}

static void divide_quantum(struct units *units, const mpz_t parts)
{
    mpz_mul(units->quanta, units->quanta, parts);
    mpz_mul(mpq_denref(units->tick), mpq_denref(units->tick), parts);
    mpq_canonicalize(units->tick);
}

static void refine_for_latency(struct units *units, const makespan_problem *problem, size_t slots)
{
    mpq_t latency, ticks;
    mpz_t parts;
    mpq_inits(latency, ticks, NULL);
    mpz_init(parts);
    ms_option_seconds(latency, problem, MAKESPAN_OPT_LATENCY);
    mpq_div(ticks, latency, units->tick);
    mpz_mul_ui(parts, mpq_denref(ticks), SMOOTH);
    mpz_mul(parts, parts, units->link_ticks);
    if (mpz_sgn(units->file_ticks) > 0)
        mpz_mul(parts, parts, units->file_ticks);
    divide_quantum(units, parts);

    long bits = count_quantum_bits(units, slots);
    mpz_ui_pow_ui(parts, 2, (unsigned long)MAX(LEAST_QUANTUM_BITS - bits, 0));
    divide_quantum(units, parts);
    units->quantum_bits = (size_t)MAX(bits, LEAST_QUANTUM_BITS);

    mpq_div(ticks, latency, units->tick);
    mpz_set(units->latency, mpq_numref(ticks));
    mpz_clear(parts);
    mpq_clears(latency, ticks, NULL);
}

/* Enough limbs for twice the time that the files take one after another. */
static size_t choose_width(const struct units *units, const makespan_problem *problem, size_t slots)
{
    mpz_t ticks, quantum_ticks;
    mpz_inits(ticks, quantum_ticks, NULL);
    mpz_mul(ticks, size_left_of(problem), units->quanta);
    mpz_divexact_ui(ticks, ticks, units->share_unit);
    mpz_divexact_ui(ticks, ticks, BILLION / units->size_scale);
    ms_ticks_for_quantum(quantum_ticks, units, 1);
    mpz_mul(ticks, ticks, quantum_ticks);
    mpz_addmul_ui(ticks, units->latency, problem->rows.length);
    ms_ticks_for_quantum(quantum_ticks, units, slots);
    mpz_addmul_ui(ticks, quantum_ticks, problem->rows.length);
    size_t width = mpz_sizeinbase(ticks, 2) / GMP_NUMB_BITS + 1;
    mpz_clears(ticks, quantum_ticks, NULL);
    return width;
}

void ms_units_init(struct units *units, const makespan_problem *problem, size_t slots)
{
    mpz_inits(units->quanta, units->link_ticks, units->file_ticks, units->latency, NULL);
    mpq_init(units->tick);
    choose_coarsest(units, problem);
    if (problem->option[MAKESPAN_OPT_LATENCY] > 0)
        refine_for_latency(units, problem, slots);
    units->width = choose_width(units, problem, slots);
}

void ms_units_clear(struct units *units)
{
    mpz_clears(units->quanta, units->link_ticks, units->file_ticks, units->latency, NULL);
    mpq_clear(units->tick);
}
