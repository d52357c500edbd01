/* The steps are those of timeline.c, with each size counted as the time that it takes alone. */
#include "sketch.h"

#include <stdlib.h>
#include <string.h>

#include "heap.h"

enum { HORIZON_BITS = 61, FRACTION_LIMBS = 3, WORK_PER_FILE = 10, WORK_PER_HEAP_LEVEL = 4 };

/* Sizes and goals are even, and this bit marks those of a slot that takes the largest files. */
enum { LARGEST = 1 };

struct sketch {
    const struct ticks *ticks;
    int64_t now, served;
    size_t moving, waiting, first_waiting;
    /* A heap of the moving files' goals, then two rings: the waiting files' arrivals and sizes. */
    int64_t numbers[];
};

/* Finds the ticks for a unit of ms_size_left(), with FRACTION_LIMBS, and those of the latency. */
static int64_t choose_tick(mpz_t per_unit, const makespan_problem *problem, size_t count)
{
    mpq_t unit, latency, tick, term;
    mpq_inits(unit, latency, tick, term, NULL);
    mpz_set_ui(per_unit, 1);
    ms_size_in_bytes(unit, per_unit);
    ms_rate_alone(term, problem);
    mpq_div(unit, unit, term);
    ms_option_seconds(latency, problem, MAKESPAN_OPT_LATENCY);

    mpq_set_z(tick, size_left_of(problem));
    mpq_mul(tick, tick, unit);
    mpq_set_ui(term, count, 1);
    mpq_mul(term, term, latency);
    mpq_add(tick, tick, term);
    mpq_div_2exp(tick, tick, HORIZON_BITS);

    mpq_div(term, latency, tick);
    mpz_set_q(per_unit, term);
    int64_t latency_ticks = mpz_get_si(per_unit);
    mpq_div(term, unit, tick);
    mpq_mul_2exp(term, term, (mp_bitcnt_t)FRACTION_LIMBS * GMP_NUMB_BITS);
    mpz_set_q(per_unit, term);
    mpq_clears(unit, latency, tick, term, NULL);
    return latency_ticks;
}

bool ms_ticks_init(struct ticks *ticks, const makespan_problem *problem, const struct queue *queue)
{
    const struct file *files = problem->rows.data;
    *ticks = (struct ticks){
        .slots = queue->slots,
        .paces = ms_paces(problem, queue->slots),
        .alone = ms_new_array(problem->rows.length, sizeof *ticks->alone),
        .work_per_file = WORK_PER_FILE,
    };
    if (!ticks->paces || !ticks->alone)
        return false;
    for (size_t slots = queue->slots; slots > 0; slots /= 2)
        ticks->work_per_file += WORK_PER_HEAP_LEVEL;
    mpz_t per_unit, left, alone;
    mpz_inits(per_unit, left, alone, NULL);
    ticks->latency = choose_tick(per_unit, problem, queue->count);
    for (size_t row = 0; row < problem->rows.length; row++) {
        ms_size_left(left, &files[row]);
        mpz_mul(alone, left, per_unit);
        ticks->alone[row] = (int64_t)mpz_getlimbn(alone, FRACTION_LIMBS) & ~LARGEST;
    }
    mpz_clears(per_unit, left, alone, NULL);
    return true;
}

void ms_ticks_clear(struct ticks *ticks)
{
    free(ticks->paces);
    free(ticks->alone);
}

void ms_ticks_mark(const struct ticks *ticks, struct queue *queue)
{
    for (struct keyed *file = queue->files; file < queue->files + queue->count; file++)
        file->key = (uint64_t)ticks->alone[file->index];
}

/* An arrival at most triples the errors so far, and a finish multiplies them by at most
 * 1 + 2 * slots. Each file's own roundings add under 8 ticks. */
int64_t ms_ticks_error(const struct ticks *ticks, size_t files)
{
    int128 error = 0;
    for (; files > 0 && error < INT64_MAX; files--)
        error = (error + 8) * 3 * (1 + 2 * (int128)ticks->slots);
    return (int64_t)MIN(error, INT64_MAX);
}

static size_t size_of_sketch(const struct ticks *ticks)
{
    return sizeof(struct sketch) + 3 * ticks->slots * sizeof(int64_t);
}

struct sketch *ms_sketch_new(const struct ticks *ticks)
{
    struct sketch *sketch = calloc(1, size_of_sketch(ticks));
    if (sketch)
        sketch->ticks = ticks;
    return sketch;
}

void ms_sketch_reset(struct sketch *sketch)
{
    *sketch = (struct sketch){.ticks = sketch->ticks};
}

void ms_sketch_copy(struct sketch *copy, const struct sketch *sketch)
{
    memcpy(copy, sketch, size_of_sketch(sketch->ticks));
}

static inline bool is_less(int64_t a, int64_t b)
{
    return a < b;
}

DEFINE_HEAP(int64_t, is_less)

/* Where the waiting file that has so many ahead of it is in the rings. */
static inline size_t ring_place(const struct sketch *sketch, size_t ahead)
{
    size_t slots = sketch->ticks->slots, place = sketch->first_waiting + ahead;
    return place < slots ? place : place - slots;
}

static inline void take_slot(struct sketch *sketch, int64_t size)
{
    size_t slots = sketch->ticks->slots, place = ring_place(sketch, sketch->waiting++);
    sketch->numbers[slots + place] = sketch->now + sketch->ticks->latency;
    sketch->numbers[2 * slots + place] = size;
}

/* Runs until a file ends, and returns its LARGEST bit. Some file must hold a slot. */
static inline int64_t free_slot(struct sketch *sketch)
{
    size_t slots = sketch->ticks->slots;
    const int64_t *arrivals = sketch->numbers + slots, *sizes = arrivals + slots;
    for (;;) {
        int64_t arrival = sketch->waiting > 0 ? arrivals[sketch->first_waiting] : INT64_MAX;
        if (sketch->moving > 0) {
            const struct pace *pace = &sketch->ticks->paces[sketch->moving];
            int64_t goal = sketch->numbers[0];
            int64_t finish = sketch->now + time_for(pace, goal - sketch->served);
            if (finish <= arrival) {
                sketch->now = finish;
                sketch->served = goal;
                heap_pop(sketch->numbers, sketch->moving--);
                return goal & LARGEST;
            }
            sketch->served += moved_in(pace, arrival - sketch->now);
        }
        sketch->now = arrival;
        heap_push(sketch->numbers, sketch->moving++,
                  ((sketch->served + 1) & ~LARGEST) + sizes[sketch->first_waiting]);
        sketch->first_waiting = ring_place(sketch, 1);
        sketch->waiting--;
    }
}

void ms_sketch_start(struct sketch *sketch, const struct keyed *files, size_t count)
{
    for (const struct keyed *file = files; file < files + count; file++) {
        if (sketch->moving + sketch->waiting == sketch->ticks->slots)
            free_slot(sketch);
        take_slot(sketch, (int64_t)file->key);
    }
}

int64_t ms_sketch_outlook(const struct sketch *sketch, size_t more, int64_t alone)
{
    size_t slots = sketch->ticks->slots;
    int64_t to_move = alone, to_wait = (int64_t)more * sketch->ticks->latency;
    for (size_t i = 0; i < sketch->moving; i++)
        to_move += sketch->numbers[i] - sketch->served;
    for (size_t i = 0; i < sketch->waiting; i++) {
        to_wait += sketch->numbers[slots + ring_place(sketch, i)] - sketch->now;
        to_move += sketch->numbers[2 * slots + ring_place(sketch, i)];
    }
    int64_t on_link = time_for(&sketch->ticks->paces[slots], to_move / (int64_t)slots);
    return sketch->now + MAX(on_link, (to_move + to_wait) / (int64_t)slots);
}

int64_t ms_sketch_finish(struct sketch *sketch)
{
    while (sketch->moving + sketch->waiting > 0)
        free_slot(sketch);
    return sketch->now;
}

int64_t ms_sketch_queue(struct sketch *sketch, const struct queue *queue)
{
    const struct keyed *front = queue->files, *back = front + queue->count;
    ms_sketch_reset(sketch);
    for (size_t started = 0; front < back; started++) {
        bool largest = started < queue->slots ? takes_largest(queue, started) : free_slot(sketch);
        take_slot(sketch, (int64_t)(largest ? (--back)->key | LARGEST : front++->key));
    }
    return ms_sketch_finish(sketch);
}
