/* Discrete-event simulation of processor sharing, in fixed point. The events are those of
 * timeline.c, with each size counted as the time that it takes alone. */
#include "simulation.h"

#include <stdlib.h>
#include <string.h>

#include "heap.h"

enum { HORIZON_BITS = 61, FRACTION_LIMBS = 3, WORK_PER_FILE = 10, WORK_PER_HEAP_LEVEL = 4 };

/* Sizes and finish tags are even, and this bit marks a slot that takes the largest files. */
enum { LARGEST = 1 };

struct simulation {
    const struct ticks *ticks;
    int64_t now, virtual_time;
    size_t moving, waiting, first_waiting;
    /* A heap of the moving files' finish tags, then two rings: the waiting files' arrivals and
     * sizes. */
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
        .slowdowns = ms_slowdowns(problem, queue->slots),
        .alone = ms_new_array(problem->rows.length, sizeof *ticks->alone),
        .work_per_file = WORK_PER_FILE,
    };
    if (!ticks->slowdowns || !ticks->alone)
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
    free(ticks->slowdowns);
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

static size_t size_of_simulation(const struct ticks *ticks)
{
    return sizeof(struct simulation) + 3 * ticks->slots * sizeof(int64_t);
}

struct simulation *ms_simulation_new(const struct ticks *ticks)
{
    struct simulation *state = calloc(1, size_of_simulation(ticks));
    if (state)
        state->ticks = ticks;
    return state;
}

void ms_simulation_reset(struct simulation *state)
{
    *state = (struct simulation){.ticks = state->ticks};
}

void ms_simulation_copy(struct simulation *copy, const struct simulation *state)
{
    memcpy(copy, state, size_of_simulation(state->ticks));
}

static inline bool is_less(int64_t a, int64_t b)
{
    return a < b;
}

DEFINE_HEAP(int64_t, is_less)

/* Where the waiting file that has so many ahead of it is in the rings. */
static inline size_t ring_place(const struct simulation *state, size_t ahead)
{
    size_t slots = state->ticks->slots, place = state->first_waiting + ahead;
    return place < slots ? place : place - slots;
}

static inline void take_slot(struct simulation *state, int64_t size)
{
    size_t slots = state->ticks->slots, place = ring_place(state, state->waiting++);
    state->numbers[slots + place] = state->now + state->ticks->latency;
    state->numbers[2 * slots + place] = size;
}

/* Runs until a file ends, and returns its LARGEST bit. Some file must hold a slot. */
static inline int64_t free_slot(struct simulation *state)
{
    size_t slots = state->ticks->slots;
    const int64_t *arrivals = state->numbers + slots, *sizes = arrivals + slots;
    for (;;) {
        int64_t arrival = state->waiting > 0 ? arrivals[state->first_waiting] : INT64_MAX;
        if (state->moving > 0) {
            const struct slowdown *slowdown = &state->ticks->slowdowns[state->moving];
            int64_t finish_tag = state->numbers[0];
            int64_t finish = state->now + time_for(slowdown, finish_tag - state->virtual_time);
            if (finish <= arrival) {
                state->now = finish;
                state->virtual_time = finish_tag;
                heap_pop(state->numbers, state->moving--);
                return finish_tag & LARGEST;
            }
            state->virtual_time += moved_in(slowdown, arrival - state->now);
        }
        state->now = arrival;
        heap_push(state->numbers, state->moving++,
                  ((state->virtual_time + 1) & ~LARGEST) + sizes[state->first_waiting]);
        state->first_waiting = ring_place(state, 1);
        state->waiting--;
    }
}

void ms_simulation_start(struct simulation *state, const struct keyed *files, size_t count)
{
    for (const struct keyed *file = files; file < files + count; file++) {
        if (state->moving + state->waiting == state->ticks->slots)
            free_slot(state);
        take_slot(state, (int64_t)file->key);
    }
}

/* The least time for what takes `alone` on a free link, which is with every slot moving. */
static int64_t time_on_link(const struct ticks *ticks, int64_t alone)
{
    return time_for(&ticks->slowdowns[ticks->slots], alone / (int64_t)ticks->slots);
}

int64_t ms_simulation_bound(const struct simulation *state, size_t more, int64_t alone)
{
    size_t slots = state->ticks->slots;
    int64_t to_move = alone, to_wait = (int64_t)more * state->ticks->latency;
    for (size_t i = 0; i < state->moving; i++)
        to_move += state->numbers[i] - state->virtual_time;
    for (size_t i = 0; i < state->waiting; i++) {
        to_wait += state->numbers[slots + ring_place(state, i)] - state->now;
        to_move += state->numbers[2 * slots + ring_place(state, i)];
    }
    return state->now +
           MAX(time_on_link(state->ticks, to_move), (to_move + to_wait) / (int64_t)slots);
}

int64_t ms_simulation_finish(struct simulation *state)
{
    while (state->moving + state->waiting > 0)
        free_slot(state);
    return state->now;
}

int64_t ms_simulate(struct simulation *state, const struct queue *queue)
{
    const struct keyed *front = queue->files, *back = front + queue->count;
    ms_simulation_reset(state);
    for (size_t started = 0; front < back; started++) {
        bool largest = started < queue->slots ? takes_largest(queue, started) : free_slot(state);
        take_slot(state, (int64_t)(largest ? (--back)->key | LARGEST : front++->key));
    }
    return ms_simulation_finish(state);
}

int64_t ms_simulate_by_backlog(struct simulation *state, const struct queue *queue, int64_t lead,
                               struct keyed *order)
{
    const struct ticks *ticks = state->ticks;
    const struct keyed *front = queue->files, *back = front + queue->count;
    int64_t busy_until = 0;
    ms_simulation_reset(state);
    for (size_t started = 0; front < back; started++) {
        if (started >= queue->slots)
            free_slot(state);
        order[started] = busy_until < state->now + lead ? *--back : *front++;
        int64_t alone = (int64_t)order[started].key;
        busy_until = MAX(busy_until, state->now + ticks->latency) + time_on_link(ticks, alone);
        take_slot(state, alone);
    }
    return ms_simulation_finish(state);
}
