/* Each file's start and finish, in O(files * log parallel).
 *
 * Moving files all move at one rate, so one running total, `served`, says how much each has
 * been given. A file ends when that total reaches its value at the file's arrival plus the
 * file's size, and a heap keeps those goals in order. Latencies are equal, so files arrive in
 * the order that they start.
 *
 * Sizes count in grains and times in beats, chosen so that a grain takes a whole number of
 * beats however many files move. Without latency, all is then exact. With latency a file may
 * arrive in the middle of a grain, and exact fractions would grow with every file. So the file
 * waits for the grain to end, which takes under 2^-70 s. A long queue can magnify that delay
 * exponentially, so it is run again with ever finer grains until two runs agree.
 */
#include <stdlib.h>

#include "transfer.h"

enum {
    GRAIN_BITS = 70,      /* a grain takes under 2^-70 s */
    AGREEMENT_BITS = 30,  /* two runs agree if they differ by under 2^-30 s */
    FIRST_REFINEMENT = 64 /* bits; each further run has four times as many */
};

/* Refinement stops before files * bits passes this. */
#define MOST_WORK (UINT64_C(1) << 33)

/* 2^20 * 3^12 * 5^5 * 7^3. Grains that divide by few files evenly keep short queues exact. */
#define SMOOTH (UINT64_C(1048576) * 531441 * 3125 * 343)

struct slot {
    mpz_t mark; /* the time of its file's arrival, and from then on the file's goal */
    size_t entry;
};

struct timeline {
    const makespan_problem *problem;
    const struct file *files;
    const struct keyed *queue;
    size_t first, end; /* the entries that need a slot */

    uint64_t size_scale, share_unit;
    mpz_t grains;                 /* in size_scale-ths of a size, times share_unit */
    mpz_t link_beats, file_beats; /* for one grain, at the bandwidth and at the file rate */
    mpz_t latency, agreement;     /* in beats */
    mpq_t beat;                   /* in seconds */

    struct slot *slots;
    size_t slot_count;
    size_t *heap, moving; /* slots */

    size_t width;
    mp_limb_t *start, *finish, *slot_of, *size;

    /* One run. Grains and beats are 2^refinement times finer than the above. */
    mp_bitcnt_t refinement;
    mpz_t now, served, grain_beats, amount, coarse_now;
    bool delayed, agrees;
};

/* The beats that one grain takes while `moving` files share the link. */
static void beats_for_grain(mpz_t beats, const struct timeline *line, size_t moving)
{
    mpz_mul_ui(beats, line->link_beats, moving);
    if (mpz_cmp(beats, line->file_beats) < 0)
        mpz_set(beats, line->file_beats);
}

/* The coarsest grain in which every size left is whole, and the beat that goes with it. */
static void choose_units(struct timeline *line)
{
    const makespan_problem *problem = line->problem;
    line->size_scale = 1;
    line->share_unit = WHOLE_FILE;
    for (const struct file *file = line->files; file < line->files + line->end; file++) {
        if (file->billionths > 0)
            line->size_scale = BILLION;
        if (file->share_left != WHOLE_FILE)
            line->share_unit = ms_common_divisor(file->share_left, line->share_unit);
    }
    mpz_set_ui(line->grains, 1);

    mpq_t bandwidth, ratio;
    mpq_inits(bandwidth, ratio, NULL);
    ms_option_fraction(bandwidth, problem, MAKESPAN_OPT_BANDWIDTH);
    if (problem->given[MAKESPAN_OPT_FILE_RATE]) {
        ms_option_fraction(ratio, problem, MAKESPAN_OPT_FILE_RATE);
        mpq_div(ratio, bandwidth, ratio);
    }
    mpz_set(line->file_beats, mpq_numref(ratio));
    mpz_set(line->link_beats, mpq_denref(ratio));
    mpq_set_z(line->beat, line->link_beats);
    mpz_mul_ui(mpq_numref(line->beat), mpq_numref(line->beat), line->size_scale);
    mpz_mul_ui(mpq_numref(line->beat), mpq_numref(line->beat), WHOLE_FILE / line->share_unit);
    mpq_mul(line->beat, line->beat, bandwidth);
    mpq_inv(line->beat, line->beat);
    mpq_clears(bandwidth, ratio, NULL);
}

/* Makes the units so fine that the latency is whole grains at either rate, and a grain's time
 * negligible. */
static void refine_for_latency(struct timeline *line)
{
    const makespan_problem *problem = line->problem;
    mpq_t latency, factor;
    mpq_inits(latency, factor, NULL);
    ms_option_seconds(latency, problem, MAKESPAN_OPT_LATENCY);
    mpq_div(factor, latency, line->beat);
    mpz_mul_ui(line->grains, mpq_denref(factor), SMOOTH);
    mpz_mul(line->grains, line->grains, line->link_beats);
    if (mpz_sgn(line->file_beats) > 0)
        mpz_mul(line->grains, line->grains, line->file_beats);

    beats_for_grain(line->amount, line, line->slot_count);
    mpz_mul(line->amount, line->amount, mpq_numref(line->beat));
    mpz_mul_2exp(line->amount, line->amount, GRAIN_BITS);
    mpz_cdiv_q(line->amount, line->amount, mpq_denref(line->beat));
    while (mpz_cmp(line->grains, line->amount) < 0)
        mpz_mul_2exp(line->grains, line->grains, 1);

    mpq_set_z(factor, line->grains);
    mpq_div(line->beat, line->beat, factor);
    mpq_div(latency, latency, line->beat);
    mpz_set(line->latency, mpq_numref(latency));
    mpz_fdiv_q(line->agreement, mpq_denref(line->beat), mpq_numref(line->beat));
    mpz_fdiv_q_2exp(line->agreement, line->agreement, AGREEMENT_BITS);
    mpq_clears(latency, factor, NULL);
}

/* Enough limbs for twice the time that the files take one after another. */
static size_t choose_width(struct timeline *line)
{
    const makespan_problem *problem = line->problem;
    mpz_ptr beats = line->amount;
    mpz_mul(beats, size_left_of(problem), line->grains);
    mpz_divexact_ui(beats, beats, line->share_unit);
    mpz_divexact_ui(beats, beats, BILLION / line->size_scale);
    beats_for_grain(line->grain_beats, line, 1);
    mpz_mul(beats, beats, line->grain_beats);
    mpz_addmul_ui(beats, line->latency, line->end);
    beats_for_grain(line->grain_beats, line, line->slot_count);
    mpz_addmul_ui(beats, line->grain_beats, line->end);
    return mpz_sizeinbase(beats, 2) / GMP_NUMB_BITS + 1;
}

static bool ends_first(const struct timeline *line, size_t slot, size_t other)
{
    int comparison = mpz_cmp(line->slots[slot].mark, line->slots[other].mark);
    return comparison != 0 ? comparison < 0 : line->slots[slot].entry < line->slots[other].entry;
}

static void heap_push(struct timeline *line, size_t slot)
{
    size_t hole = line->moving++;
    for (; hole > 0 && ends_first(line, slot, line->heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
        line->heap[hole] = line->heap[(hole - 1) / 2];
    line->heap[hole] = slot;
}

static size_t heap_pop(struct timeline *line)
{
    size_t *heap = line->heap, top = heap[0], last = heap[--line->moving], hole = 0;
    for (size_t child = 1; child < line->moving; hole = child, child = 2 * child + 1) {
        if (child + 1 < line->moving && ends_first(line, heap[child + 1], heap[child]))
            child++;
        if (!ends_first(line, heap[child], last))
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = last;
    return top;
}

static void start_file(struct timeline *line, size_t entry, size_t slot)
{
    line->slots[slot].entry = entry;
    mpz_mul_2exp(line->amount, line->latency, line->refinement);
    mpz_add(line->slots[slot].mark, line->now, line->amount);
    line->slot_of[entry] = slot + 1;
    ms_store(line->start + entry * line->width, line->width, line->coarse_now);
}

static void begin_moving(struct timeline *line, size_t slot)
{
    size_t entry = line->slots[slot].entry;
    if (line->size_scale == 1 && line->share_unit == WHOLE_FILE) {
        /* The queue visits the files in no order, so this saves a wait for memory. */
        mpz_set_ui(line->amount, line->size[entry]);
    } else {
        const struct file *file = &line->files[line->queue[entry].index];
        ms_set_uint128(line->amount, (uint128)file->size * line->size_scale + file->billionths);
        mpz_mul_ui(line->amount, line->amount, file->share_left / line->share_unit);
    }
    mpz_mul(line->amount, line->amount, line->grains);
    mpz_mul_2exp(line->amount, line->amount, line->refinement);
    mpz_add(line->slots[slot].mark, line->served, line->amount);
    heap_push(line, slot);
}

/* Records the finish, and whether it agrees with the run before. Returns the freed slot. */
static size_t finish_file(struct timeline *line)
{
    size_t slot = heap_pop(line);
    mp_limb_t *finish = line->finish + line->slots[slot].entry * line->width;
    mpz_fdiv_q_2exp(line->coarse_now, line->now, line->refinement);
    if (line->agrees) {
        mpz_t before;
        mpz_sub(line->amount, line->coarse_now,
                mpz_roinit_n(before, finish, (mp_size_t)line->width));
        line->agrees = mpz_cmpabs(line->amount, line->agreement) <= 0;
    }
    ms_store(finish, line->width, line->coarse_now);
    return slot;
}

/* Moves time on to the next finish or to `arrival`, which may be NULL, whichever comes first.
 * Returns true for the arrival. */
static bool advance(struct timeline *line, mpz_srcptr arrival)
{
    if (arrival && mpz_cmp(arrival, line->now) <= 0)
        return true;
    if (arrival && line->moving == 0) {
        mpz_set(line->now, arrival);
        return true;
    }
    mpz_srcptr goal = line->slots[line->heap[0]].mark;
    beats_for_grain(line->grain_beats, line, line->moving);
    mpz_sub(line->amount, goal, line->served);
    mpz_mul(line->amount, line->amount, line->grain_beats);
    mpz_add(line->amount, line->amount, line->now);
    if (!arrival || mpz_cmp(line->amount, arrival) <= 0) {
        mpz_swap(line->now, line->amount);
        mpz_set(line->served, goal);
        return false;
    }
    mpz_sub(line->amount, arrival, line->now);
    mpz_cdiv_q(line->amount, line->amount, line->grain_beats);
    mpz_add(line->served, line->served, line->amount);
    mpz_addmul(line->now, line->amount, line->grain_beats);
    line->delayed = line->delayed || mpz_cmp(line->now, arrival) != 0;
    return true;
}

static void run(struct timeline *line, mp_bitcnt_t refinement)
{
    line->refinement = refinement;
    line->agrees = refinement > 0;
    mpz_set_ui(line->now, 0);
    mpz_set_ui(line->coarse_now, 0);
    mpz_set_ui(line->served, 0);
    size_t started = line->first, arrived = line->first;
    for (size_t slot = 0; slot < line->slot_count; slot++)
        start_file(line, started++, slot);
    while (arrived < started || line->moving > 0) {
        size_t waiting = arrived < started ? line->slot_of[arrived] - 1 : 0;
        if (advance(line, arrived < started ? line->slots[waiting].mark : NULL)) {
            begin_moving(line, waiting);
            ms_progress(line->problem, arrived++);
        } else {
            size_t slot = finish_file(line);
            if (started < line->end)
                start_file(line, started++, slot);
        }
    }
}

static void run_until_settled(struct timeline *line, makespan_plan *plan)
{
    run(line, 0);
    bool exact = !line->delayed;
    for (mp_bitcnt_t bits = FIRST_REFINEMENT; !exact && !line->agrees; bits *= 4) {
        if (bits > FIRST_REFINEMENT && bits > MOST_WORK / line->end)
            break;
        run(line, bits);
    }
    ms_plan_set(plan, MAKESPAN_PLAN_MAKESPAN, line->coarse_now, line->beat);
    ms_plan_set_count(plan, MAKESPAN_PLAN_EXACT, exact);
    ms_plan_set_count(plan, MAKESPAN_PLAN_SENSITIVE, !exact && !line->agrees);
}

static bool add_columns(struct timeline *line, makespan_plan *plan)
{
    plan->entries = line->end;
    line->start = ms_plan_add_column(plan, MAKESPAN_ENTRY_START, line->width, line->beat);
    line->finish = ms_plan_add_column(plan, MAKESPAN_ENTRY_FINISH, line->width, line->beat);
    line->slot_of = ms_plan_add_column(plan, MAKESPAN_ENTRY_SLOT, 1, NULL);
    mp_limb_t *row = ms_plan_add_column(plan, MAKESPAN_ENTRY_ROW, 1, NULL);
    line->size = ms_plan_add_column(plan, MAKESPAN_ENTRY_SIZE, 1, NULL);
    if (!line->start || !line->finish || !line->slot_of || !row || !line->size)
        return false;
    for (size_t entry = 0; entry < line->end; entry++) {
        row[entry] = line->queue[entry].index + 1;
        line->size[entry] = line->files[line->queue[entry].index].size;
    }
    return true;
}

bool ms_transfer_timeline(const makespan_problem *problem, const struct keyed *queue,
                          size_t finished, makespan_plan *plan)
{
    struct timeline line = {
        .problem = problem,
        .files = problem->rows.data,
        .queue = queue,
        .first = finished,
        .end = problem->rows.length,
        .slot_count = MIN(problem->option[MAKESPAN_OPT_PARALLEL], problem->rows.length - finished),
    };
    mpz_inits(line.grains, line.link_beats, line.file_beats, line.latency, line.agreement, line.now,
              line.served, line.grain_beats, line.amount, line.coarse_now, NULL);
    mpq_init(line.beat);
    choose_units(&line);
    if (problem->option[MAKESPAN_OPT_LATENCY] > 0)
        refine_for_latency(&line);
    line.width = choose_width(&line);

    line.slots = calloc(line.slot_count + 1, sizeof *line.slots);
    line.heap = calloc(line.slot_count + 1, sizeof *line.heap);
    bool made = line.slots && line.heap && add_columns(&line, plan);
    if (made) {
        for (size_t slot = 0; slot < line.slot_count; slot++)
            mpz_init(line.slots[slot].mark);
        run_until_settled(&line, plan);
        for (size_t slot = 0; slot < line.slot_count; slot++)
            mpz_clear(line.slots[slot].mark);
    }
    free(line.slots);
    free(line.heap);
    mpq_clear(line.beat);
    mpz_clears(line.grains, line.link_beats, line.file_beats, line.latency, line.agreement,
               line.now, line.served, line.grain_beats, line.amount, line.coarse_now, NULL);
    return made;
}
