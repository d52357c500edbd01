/* Processor sharing by virtual time: each file's start and finish, in O(files * log parallel).
 *
 * Moving files all move at one rate, so one running total, the virtual time, says how much each
 * has been given. A file's finish tag is the virtual time at its arrival plus its size. It ends
 * when the virtual time reaches that, and a heap keeps the tags in order. Latencies are equal, so
 * files arrive in the order that they start.
 *
 * Without latency, all is exact in the units of units.h. With latency a file may arrive in the
 * middle of a quantum, and exact fractions would grow with every file. So the file waits for the
 * quantum to end. A long queue can magnify such delays exponentially, so there is a running error
 * analysis. Every operation is linear, and each number carries its error, which is what the delays
 * have added to it, through the same operations. If the error grows large, the queue is run again
 * with quanta that are finer by as much.
 */
#include "timeline.h"

#include <stdlib.h>

#include "heap.h"
#include "slowdown.h"
#include "units.h"

enum {
    ACCURATE_BITS = 42, /* a run stands if its error is under 2^-42 s */
    DELAY_BITS = 6,     /* a delay of one whole quantum is an error of 2^6 */
    ERROR_BITS = 32,    /* once an error passes 2^32, ... */
    RESCALE_BITS = 8,   /* ... all are divided by 2^8 */
    FILES_AHEAD = 8,
    WORK_PER_RUN = 400,
    WORK_PER_FILE = 150,
    WORK_PER_LIMB = 8
};

/* Refinement stops before files * bits passes this. */
#define MOST_REFINEMENT (UINT64_C(1) << 31)

struct inexact {
    mpz_t value;
    int64_t error;
};

struct slot {
    struct inexact due; /* the time of its file's arrival, and from then on its finish tag */
    const struct file *file;
    size_t entry;
    struct slot *behind; /* the next to arrive */
};

struct timeline {
    const makespan_problem *problem;
    struct units units;
    struct slowdown *slowdowns;
    mpz_t *quantum_ticks; /* for each number of moving files */
    struct slot *slots, **heap;
    size_t slot_count;
    mp_limb_t *start, *finish, *slot_of, *row, *size; /* a plan's columns, or NULL */

    /* One run. Its quanta and ticks are finer than the units' by `refinement` limbs. */
    const struct queue *queue;
    struct keyed *started;
    size_t front, back, moving;
    struct slot *first_waiting, *last_waiting;
    size_t refinement, error_scale;
    struct inexact now, virtual_time;
    mpz_t latency, quanta, next_finish, amount;
    bool delayed, sensitive;
};

static bool ends_first(const struct slot *slot, const struct slot *other)
{
    int comparison = mpz_cmp(slot->due.value, other->due.value);
    return comparison != 0 ? comparison < 0 : slot->entry < other->entry;
}

DEFINE_HEAP(struct slot *, ends_first)

static void record_now(const struct timeline *line, mp_limb_t *column, size_t entry)
{
    size_t width = line->units.width;
    for (size_t i = 0; i < width; i++)
        column[entry * width + i] =
            mpz_getlimbn(line->now.value, (mp_size_t)(line->refinement + i));
}

static const struct keyed *take_file(struct timeline *line, bool largest)
{
    const struct keyed *taken = &line->queue->files[largest ? --line->back : line->front++];
    /* The queue visits the rows in no order, so this saves a wait for memory. */
    if (line->back - line->front > FILES_AHEAD)
        __builtin_prefetch((const struct file *)line->problem->rows.data +
                           taken[largest ? -FILES_AHEAD : FILES_AHEAD].index);
    return taken;
}

static void start_file(struct timeline *line, struct slot *slot)
{
    size_t number = (size_t)(slot - line->slots), unstarted = line->back - line->front;
    const struct keyed *taken = take_file(line, takes_largest(line->queue, number));
    slot->file = (const struct file *)line->problem->rows.data + taken->index;
    slot->entry = line->problem->rows.length - unstarted;
    mpz_add(slot->due.value, line->now.value, line->latency);
    slot->due.error = line->now.error;
    slot->behind = NULL;
    *(line->first_waiting ? &line->last_waiting->behind : &line->first_waiting) = slot;
    line->last_waiting = slot;

    ms_progress(line->problem, slot->entry);
    if (line->started)
        line->started[line->queue->count - unstarted] = *taken;
    if (line->start) {
        record_now(line, line->start, slot->entry);
        line->slot_of[slot->entry] = number + 1;
        line->row[slot->entry] = taken->index + 1;
        line->size[slot->entry] = slot->file->size;
    }
}

static void begin_moving(struct timeline *line)
{
    const struct units *units = &line->units;
    struct slot *slot = line->first_waiting;
    const struct file *file = slot->file;
    line->first_waiting = slot->behind;
    if (units->size_scale == 1 && units->share_unit == WHOLE_FILE) {
        mpz_mul_ui(line->amount, line->quanta, file->size);
    } else {
        ms_set_uint128(line->amount, (uint128)file->size * units->size_scale + file->billionths);
        mpz_mul_ui(line->amount, line->amount, file->share_left / units->share_unit);
        mpz_mul(line->amount, line->amount, line->quanta);
    }
    mpz_add(slot->due.value, line->virtual_time.value, line->amount);
    slot->due.error = line->virtual_time.error;
    heap_push(line->heap, line->moving++, slot);
}

static void set_refinement(struct timeline *line, size_t limbs)
{
    line->refinement = limbs;
    mpz_mul_2exp(line->latency, line->units.latency, limbs * GMP_NUMB_BITS);
    mpz_mul_2exp(line->quanta, line->units.quanta, limbs * GMP_NUMB_BITS);
}

static void shrink(struct inexact *number, mp_bitcnt_t value_bits)
{
    number->error /= 1 << RESCALE_BITS;
    mpz_fdiv_q_2exp(number->value, number->value, value_bits);
}

/* Keeps the errors small. Once they have swamped a limb of the refinement, that is dropped. */
static void rescale(struct timeline *line)
{
    line->error_scale += RESCALE_BITS;
    bool drops_limb = line->error_scale == GMP_NUMB_BITS && line->refinement > 0;
    mp_bitcnt_t bits = drops_limb ? GMP_NUMB_BITS : 0;
    line->error_scale -= bits;
    set_refinement(line, line->refinement - drops_limb);
    shrink(&line->now, bits);
    shrink(&line->virtual_time, bits);
    for (struct slot *slot = line->slots; slot < line->slots + line->slot_count; slot++)
        shrink(&slot->due, bits);
}

/* Whether a moving file ends no later than the next arrival. If so, `next_finish` is when. */
static bool finish_is_next(struct timeline *line)
{
    const struct slot *waiting = line->first_waiting;
    if (line->moving == 0 || (waiting && mpz_cmp(waiting->due.value, line->now.value) <= 0))
        return false;
    mpz_sub(line->amount, line->heap[0]->due.value, line->virtual_time.value);
    mpz_mul(line->next_finish, line->amount, line->quantum_ticks[line->moving]);
    mpz_add(line->next_finish, line->next_finish, line->now.value);
    return !waiting || mpz_cmp(line->next_finish, waiting->due.value) <= 0;
}

/* Returns the freed slot. */
static struct slot *go_to_finish(struct timeline *line)
{
    const struct slowdown *slowdown = &line->slowdowns[line->moving];
    struct slot *slot = heap_pop(line->heap, line->moving--);
    mpz_swap(line->now.value, line->next_finish);
    line->now.error += time_for(slowdown, slot->due.error - line->virtual_time.error);
    mpz_swap(line->virtual_time.value, slot->due.value);
    line->virtual_time.error = slot->due.error;
    if (line->finish)
        record_now(line, line->finish, slot->entry);
    return slot;
}

/* The leading limbs tell a delay's share of its quantum well enough. */
static int64_t error_of_delay(const mpz_t delay, const mpz_t quantum)
{
    mp_size_t top = (mp_size_t)mpz_size(quantum) - 1;
    return 1 + (int64_t)(((uint128)mpz_getlimbn(delay, top) << DELAY_BITS) /
                         mpz_getlimbn(quantum, top));
}

/* Serves whole quanta up to the arrival, and delays that until the last of them ends. */
static void serve_until(struct timeline *line, struct inexact *arrival)
{
    mpz_srcptr ticks = line->quantum_ticks[line->moving];
    mpz_ptr early = line->next_finish;
    mpz_sub(line->amount, arrival->value, line->now.value);
    mpz_cdiv_qr(line->amount, early, line->amount, ticks);
    mpz_add(line->virtual_time.value, line->virtual_time.value, line->amount);
    if (mpz_sgn(early) != 0) {
        mpz_sub(arrival->value, arrival->value, early);
        arrival->error += error_of_delay(early, ticks);
        line->delayed = true;
    }
}

static void go_to_arrival(struct timeline *line)
{
    struct inexact *arrival = &line->first_waiting->due;
    if (mpz_cmp(arrival->value, line->now.value) > 0) {
        if (line->moving > 0)
            serve_until(line, arrival);
        mpz_swap(line->now.value, arrival->value);
    }
    if (line->moving > 0)
        line->virtual_time.error +=
            moved_in(&line->slowdowns[line->moving], arrival->error - line->now.error);
    line->now.error = arrival->error;
}

static uint64_t run_once(struct timeline *line, size_t refinement)
{
    set_refinement(line, refinement);
    mpz_set_ui(line->now.value, 0);
    mpz_set_ui(line->virtual_time.value, 0);
    line->now.error = line->virtual_time.error = 0;
    line->front = line->error_scale = 0;
    line->back = line->queue->count;
    for (size_t slot = 0; slot < line->slot_count; slot++)
        start_file(line, &line->slots[slot]);
    while (line->first_waiting || line->moving > 0) {
        if (finish_is_next(line)) {
            struct slot *slot = go_to_finish(line);
            if (line->front < line->back)
                start_file(line, slot);
        } else {
            go_to_arrival(line);
            begin_moving(line);
        }
        while ((llabs(line->now.error) | llabs(line->virtual_time.error)) >> ERROR_BITS)
            rescale(line);
    }
    return WORK_PER_RUN + line->queue->count * (WORK_PER_FILE + WORK_PER_LIMB * refinement);
}

/* How many bits finer the last run should have been. */
static size_t bits_lacking(const struct timeline *line)
{
    size_t needed = ACCURATE_BITS + line->error_scale + ERROR_BITS - DELAY_BITS;
    size_t had = line->units.quantum_bits + line->refinement * GMP_NUMB_BITS;
    return line->delayed && needed > had ? needed - had : 0;
}

uint64_t ms_timeline_run(struct timeline *line, const struct queue *queue, struct keyed *started)
{
    line->queue = queue;
    line->started = started;
    line->delayed = line->sensitive = false;
    uint64_t work = run_once(line, 0);
    for (size_t limbs = 0; bits_lacking(line) > 0;) {
        size_t bits = limbs * GMP_NUMB_BITS + bits_lacking(line);
        line->sensitive = bits > MOST_REFINEMENT / queue->count;
        if (line->sensitive)
            break;
        /* The finer run takes another course, on which the error grows a little differently. */
        limbs = (bits + bits / 8) / GMP_NUMB_BITS + 2;
        work += run_once(line, limbs);
    }
    return work;
}

void ms_timeline_makespan(const struct timeline *line, mpq_t seconds)
{
    mpz_fdiv_q_2exp(mpq_numref(seconds), line->now.value, line->refinement * GMP_NUMB_BITS);
    mpz_set_ui(mpq_denref(seconds), 1);
    mpq_mul(seconds, seconds, line->units.tick);
}

void ms_timeline_report(const struct timeline *line, makespan_plan *plan)
{
    ms_timeline_makespan(line, ms_plan_total(plan, MAKESPAN_PLAN_MAKESPAN));
    ms_plan_set_count(plan, MAKESPAN_PLAN_EXACT, !line->delayed);
    ms_plan_set_count(plan, MAKESPAN_PLAN_SENSITIVE, line->sensitive);
}

bool ms_timeline_record(struct timeline *line, makespan_plan *plan)
{
    const struct units *units = &line->units;
    const struct file *files = line->problem->rows.data;
    plan->entries = line->problem->rows.length;
    line->start = ms_plan_add_column(plan, MAKESPAN_ENTRY_START, units->width, units->tick);
    line->finish = ms_plan_add_column(plan, MAKESPAN_ENTRY_FINISH, units->width, units->tick);
    line->slot_of = ms_plan_add_column(plan, MAKESPAN_ENTRY_SLOT, 1, NULL);
    line->row = ms_plan_add_column(plan, MAKESPAN_ENTRY_ROW, 1, NULL);
    line->size = ms_plan_add_column(plan, MAKESPAN_ENTRY_SIZE, 1, NULL);
    if (!line->start || !line->finish || !line->slot_of || !line->row || !line->size)
        return false;
    for (size_t row = 0, entry = 0; row < plan->entries; row++) {
        if (files[row].share_left == 0) {
            line->row[entry] = row + 1;
            line->size[entry++] = files[row].size;
        }
    }
    return true;
}

static void free_arrays(struct timeline *line)
{
    free(line->slowdowns);
    free(line->quantum_ticks);
    free(line->slots);
    free(line->heap);
    free(line);
}

struct timeline *ms_timeline_new(const makespan_problem *problem, size_t slots)
{
    struct timeline *line = calloc(1, sizeof *line);
    if (!line)
        return NULL;
    line->problem = problem;
    line->slot_count = slots;
    line->slowdowns = ms_slowdowns(problem, slots);
    line->quantum_ticks = calloc(slots + 1, sizeof *line->quantum_ticks);
    line->slots = calloc(slots + 1, sizeof *line->slots);
    line->heap = calloc(slots + 1, sizeof(struct slot *));
    if (!line->slowdowns || !line->quantum_ticks || !line->slots || !line->heap) {
        free_arrays(line);
        return NULL;
    }
    ms_units_init(&line->units, problem, slots);
    mpz_inits(line->now.value, line->virtual_time.value, line->latency, line->quanta,
              line->next_finish, line->amount, NULL);
    for (size_t i = 0; i <= slots; i++) {
        mpz_inits(line->slots[i].due.value, line->quantum_ticks[i], NULL);
        ms_ticks_for_quantum(line->quantum_ticks[i], &line->units, i);
    }
    return line;
}

void ms_timeline_free(struct timeline *line)
{
    if (!line)
        return;
    for (size_t i = 0; i <= line->slot_count; i++)
        mpz_clears(line->slots[i].due.value, line->quantum_ticks[i], NULL);
    mpz_clears(line->now.value, line->virtual_time.value, line->latency, line->quanta,
               line->next_finish, line->amount, NULL);
    ms_units_clear(&line->units);
    free_arrays(line);
}
