/* Every size left is whole grains, and a grain takes whole beats however many files move. With
 * latency, that too is whole grains at either rate, and a grain takes under 2^-70 s. */
#include "units.h"

enum { LEAST_GRAIN_BITS = 70 };

/* 2^20 * 3^12 * 5^5 * 7^3. Grains that divide by few files evenly keep short queues exact. */
#define SMOOTH (UINT64_C(1048576) * 531441 * 3125 * 343)

void ms_beats_for_grain(mpz_t beats, const struct units *units, size_t moving)
{
    mpz_mul_ui(beats, units->link_beats, moving);
    if (mpz_cmp(beats, units->file_beats) < 0)
        mpz_set(beats, units->file_beats);
}

/* The coarsest grain in which every size left is whole, and the beat that goes with it. */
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
    mpz_set_ui(units->grains, 1);

    mpq_t bandwidth, ratio;
    mpq_inits(bandwidth, ratio, NULL);
    ms_option_fraction(bandwidth, problem, MAKESPAN_OPT_BANDWIDTH);
    if (problem->given[MAKESPAN_OPT_FILE_RATE]) {
        ms_option_fraction(ratio, problem, MAKESPAN_OPT_FILE_RATE);
        mpq_div(ratio, bandwidth, ratio);
    }
    mpz_set(units->file_beats, mpq_numref(ratio));
    mpz_set(units->link_beats, mpq_denref(ratio));
    mpq_set_z(units->beat, units->link_beats);
    mpz_mul_ui(mpq_numref(units->beat), mpq_numref(units->beat), units->size_scale);
    mpz_mul_ui(mpq_numref(units->beat), mpq_numref(units->beat), WHOLE_FILE / units->share_unit);
    mpq_mul(units->beat, units->beat, bandwidth);
    mpq_inv(units->beat, units->beat);
    mpq_clears(bandwidth, ratio, NULL);
}

/* The most bits for which the slowest grain takes under 2^-bits s. It may be negative. */
static long count_grain_bits(const struct units *units, size_t slots)
{
    mpz_t time;
    mpz_init(time);
    ms_beats_for_grain(time, units, slots);
    mpz_mul(time, time, mpq_numref(units->beat));
    long bits =
        (long)mpz_sizeinbase(mpq_denref(units->beat), 2) - 1 - (long)mpz_sizeinbase(time, 2);
    mpz_clear(time);
    return bits;
}

static void divide_grain(struct units *units, const mpz_t parts)
{
    mpz_mul(units->grains, units->grains, parts);
    mpz_mul(mpq_denref(units->beat), mpq_denref(units->beat), parts);
    mpq_canonicalize(units->beat);
}

static void refine_for_latency(struct units *units, const makespan_problem *problem, size_t slots)
{
    mpq_t latency, beats;
    mpz_t parts;
    mpq_inits(latency, beats, NULL);
    mpz_init(parts);
    ms_option_seconds(latency, problem, MAKESPAN_OPT_LATENCY);
    mpq_div(beats, latency, units->beat);
    mpz_mul_ui(parts, mpq_denref(beats), SMOOTH);
    mpz_mul(parts, parts, units->link_beats);
    if (mpz_sgn(units->file_beats) > 0)
        mpz_mul(parts, parts, units->file_beats);
    divide_grain(units, parts);

    long bits = count_grain_bits(units, slots);
    mpz_ui_pow_ui(parts, 2, (unsigned long)MAX(LEAST_GRAIN_BITS - bits, 0));
    divide_grain(units, parts);
    units->grain_bits = (size_t)MAX(bits, LEAST_GRAIN_BITS);

    mpq_div(beats, latency, units->beat);
    mpz_set(units->latency, mpq_numref(beats));
    mpz_clear(parts);
    mpq_clears(latency, beats, NULL);
}

/* Enough limbs for twice the time that the files take one after another. */
static size_t choose_width(const struct units *units, const makespan_problem *problem, size_t slots)
{
    mpz_t beats, grain_beats;
    mpz_inits(beats, grain_beats, NULL);
    mpz_mul(beats, size_left_of(problem), units->grains);
    mpz_divexact_ui(beats, beats, units->share_unit);
    mpz_divexact_ui(beats, beats, BILLION / units->size_scale);
    ms_beats_for_grain(grain_beats, units, 1);
    mpz_mul(beats, beats, grain_beats);
    mpz_addmul_ui(beats, units->latency, problem->rows.length);
    ms_beats_for_grain(grain_beats, units, slots);
    mpz_addmul_ui(beats, grain_beats, problem->rows.length);
    size_t width = mpz_sizeinbase(beats, 2) / GMP_NUMB_BITS + 1;
    mpz_clears(beats, grain_beats, NULL);
    return width;
}

void ms_units_init(struct units *units, const makespan_problem *problem, size_t slots)
{
    mpz_inits(units->grains, units->link_beats, units->file_beats, units->latency, NULL);
    mpq_init(units->beat);
    choose_coarsest(units, problem);
    if (problem->option[MAKESPAN_OPT_LATENCY] > 0)
        refine_for_latency(units, problem, slots);
    units->width = choose_width(units, problem, slots);
}

void ms_units_clear(struct units *units)
{
    mpz_clears(units->grains, units->link_beats, units->file_beats, units->latency, NULL);
    mpq_clear(units->beat);
}
