/* Long chains of exchanges, which swaps between two batches cannot find.
 *
 * Each batch offers one seat: that of one of its items, or an empty one. The guests of those seats
 * can be reseated in any way that fits, and a seat costs the slower of its guest and the rest of
 * its batch. That is an assignment problem. It is improved along negative cycles, which Bellman and
 * Ford's method finds. A guest fits if it is light enough, so one sweep by weight, with two trees
 * of minima by duration, relaxes all arcs at once in O(n log n).
 */
#include <stdlib.h>

#include "sort.h"
#include "steps.h"

enum { EMPTY_BATCHES = 4, IDLE_SWEEPS = 20, WORK_PER_PIECE = 40, WORK_PER_BIT = 3 };

#define FAR (INT64_MAX / 2)

/* A level of pool->levels stands for nobody, who takes no time. */
struct seat {
    struct load others;
    uint32_t level; /* of the slowest of the others */
    uint32_t guest, label;
};

struct guest {
    int64_t distance;
    uint32_t piece, level; /* the guest of an empty seat is NOBODY */
    uint32_t seat, ousted_by, visit;
};

struct offer {
    int64_t distance;
    uint32_t guest;
};

/* What is known of a batch while the seats are chosen. */
struct choice {
    uint32_t piece, candidates, seat;
};

struct hall {
    struct pool *pool;
    struct effort *effort;
    uint32_t count, visits;
    struct seat *seats;
    struct guest *guests;
    struct keyed *by_room, *by_weight; /* keys are weights + 1, and 0 for nobody */
    struct offer *faster, *slower;     /* Fenwick trees over levels */
    struct choice *choices;
};

/* Guests of like weight can change places most freely. So all are under one random limit, and are
 * either their batches' lightest items or any. */
static void choose_guests(struct hall *hall)
{
    const struct pool *pool = hall->pool;
    struct effort *effort = hall->effort;
    uint64_t limit =
        ms_random(effort, 2) ? pool->capacity / 2 : ms_random(effort, pool->capacity) + 1;
    bool lightest = ms_random(effort, 2);
    for (uint32_t label = 0; label < pool->count; label++)
        hall->choices[label] = (struct choice){NOBODY, 0, NOBODY};
    for (uint32_t piece = 0; piece < pool->count; piece++) {
        struct choice *choice = &hall->choices[pool->batch[piece]];
        uint64_t weight = pool->pieces[piece].weight;
        if (weight > limit)
            continue;
        if (++choice->candidates == 1 || (lightest ? weight < pool->pieces[choice->piece].weight
                                                   : ms_random(effort, choice->candidates) == 0))
            choice->piece = piece;
    }
}

static void add_seat(struct hall *hall, uint32_t label)
{
    uint32_t seat = hall->choices[label].seat = hall->count++, nobody = hall->pool->levels;
    hall->seats[seat] = (struct seat){.level = nobody, .guest = seat, .label = label};
    hall->guests[seat] = (struct guest){0, NOBODY, nobody, seat, NOBODY, 0};
    if (ms_random(hall->effort, 10) == 0)
        hall->choices[label].piece = NOBODY;
}

static void make_seats(struct hall *hall)
{
    const struct pool *pool = hall->pool;
    hall->count = hall->visits = 0;
    for (uint32_t index = 0; index < pool->count; index++) {
        const struct piece *piece = &pool->pieces[index];
        const struct choice *choice = &hall->choices[pool->batch[index]];
        if (choice->seat == NOBODY)
            add_seat(hall, pool->batch[index]);
        struct seat *seat = &hall->seats[choice->seat];
        if (choice->piece == index) {
            hall->guests[seat->guest].piece = index;
            hall->guests[seat->guest].level = piece->level;
        } else {
            add_to_load(&seat->others, piece->weight, 1);
            seat->level = MIN(seat->level, piece->level);
        }
    }
    for (uint32_t label = 0, most = hall->count + EMPTY_BATCHES;
         label < pool->count && hall->count < most; label++)
        if (hall->choices[label].seat == NOBODY)
            add_seat(hall, label);
}

static uint64_t room_key(const struct pool *pool, struct load others)
{
    if (!has_room(pool, others, 0))
        return 0;
    return 1 + (pool->rules->padded ? pool->capacity / (others.items + 1)
                                    : pool->capacity - others.weight);
}

static bool sort_by_weight(struct hall *hall)
{
    for (uint32_t i = 0; i < hall->count; i++) {
        uint32_t piece = hall->guests[i].piece;
        hall->by_room[i] = (struct keyed){room_key(hall->pool, hall->seats[i].others), i};
        hall->by_weight[i] =
            (struct keyed){piece == NOBODY ? 0 : hall->pool->pieces[piece].weight + 1, i};
    }
    return ms_sort(hall->by_room, hall->count) && ms_sort(hall->by_weight, hall->count);
}

static void post(struct offer *tree, uint32_t size, uint32_t at, struct offer offer)
{
    for (; at < size && offer.distance < tree[at].distance; at |= at + 1)
        tree[at] = offer;
}

static struct offer least_before(const struct offer *tree, uint32_t end)
{
    struct offer least = {FAR, NOBODY};
    for (; end > 0; end &= end - 1)
        if (tree[end - 1].distance < least.distance)
            least = tree[end - 1];
    return least;
}

/* Offers each seat to the guests that fit it. Returns false if no distance falls. */
static bool relax(struct hall *hall)
{
    const uint32_t *time = hall->pool->rough;
    uint32_t last = hall->pool->levels, size = last + 1;
    for (uint32_t i = 0; i < size; i++)
        hall->faster[i] = hall->slower[i] = (struct offer){FAR, NOBODY};
    bool changed = false;
    for (uint32_t i = 0, posted = 0; i < hall->count; i++) {
        for (; posted < hall->count && hall->by_weight[posted].key <= hall->by_room[i].key;
             posted++) {
            uint32_t index = (uint32_t)hall->by_weight[posted].index;
            const struct guest *guest = &hall->guests[index];
            post(hall->faster, size, last - guest->level, (struct offer){guest->distance, index});
            post(hall->slower, size, guest->level,
                 (struct offer){guest->distance + time[guest->level], index});
        }
        const struct seat *seat = &hall->seats[hall->by_room[i].index];
        struct guest *holder = &hall->guests[seat->guest];
        struct offer best = least_before(hall->faster, size - seat->level);
        struct offer slower = least_before(hall->slower, seat->level);
        best.distance += time[seat->level];
        if (slower.distance < best.distance)
            best = slower;
        best.distance -= time[MIN(seat->level, holder->level)];
        if (best.distance < holder->distance) {
            holder->distance = best.distance;
            holder->ousted_by = best.guest;
            changed = true;
        }
    }
    return changed;
}

static void rotate(struct hall *hall, uint32_t start)
{
    uint32_t seat = hall->guests[start].seat;
    for (uint32_t at = start, next; (next = hall->guests[at].ousted_by) != NOBODY; at = next) {
        uint32_t vacated = hall->guests[next].seat;
        hall->guests[at].ousted_by = NOBODY;
        hall->guests[next].seat = seat;
        hall->seats[seat].guest = next;
        seat = vacated;
    }
}

static uint32_t cancel_cycles(struct hall *hall)
{
    uint32_t before = hall->visits, cycles = 0;
    for (uint32_t first = 0; first < hall->count; first++) {
        uint32_t walk = ++hall->visits, at = first;
        for (; at != NOBODY && hall->guests[at].visit <= before; at = hall->guests[at].ousted_by)
            hall->guests[at].visit = walk;
        if (at != NOBODY && hall->guests[at].visit == walk) {
            rotate(hall, at);
            cycles++;
        }
    }
    return cycles;
}

/* Rough times guided the search, so exact ones must confirm it. */
static void keep(struct hall *hall)
{
    struct pool *pool = hall->pool;
    struct wide time = {0};
    for (const struct seat *seat = hall->seats; seat < hall->seats + hall->count; seat++) {
        uint32_t level = MIN(seat->level, hall->guests[seat->guest].level);
        if (level < pool->levels)
            time = wide_add(&time, &pool->cost[level]);
    }
    if (wide_less(&pool->time, &time))
        return;
    pool->time = time;
    for (const struct guest *guest = hall->guests; guest < hall->guests + hall->count; guest++)
        if (guest->piece != NOBODY)
            pool->batch[guest->piece] = hall->seats[guest->seat].label;
}

static void reseat_once(struct hall *hall, uint64_t until)
{
    unsigned bits = 36 - (unsigned)__builtin_clz(hall->pool->levels);
    for (int idle = 0; idle < IDLE_SWEEPS && hall->effort->work < until && relax(hall);) {
        idle = cancel_cycles(hall) > 0 ? 1 : idle + 1;
        if (!ms_spend(hall->effort, (uint64_t)hall->count * bits * WORK_PER_BIT))
            break;
    }
    keep(hall);
}

bool ms_reseat(struct pool *pool, struct effort *effort, uint64_t work)
{
    struct hall hall = {
        .pool = pool,
        .effort = effort,
        .seats = calloc(pool->count, sizeof *hall.seats),
        .guests = calloc(pool->count, sizeof *hall.guests),
        .by_room = calloc(pool->count, sizeof *hall.by_room),
        .by_weight = calloc(pool->count, sizeof *hall.by_weight),
        .faster = calloc(pool->levels + 1, sizeof *hall.faster),
        .slower = calloc(pool->levels + 1, sizeof *hall.slower),
        .choices = calloc(pool->count, sizeof *hall.choices),
    };
    bool done = hall.seats && hall.guests && hall.by_room && hall.by_weight && hall.faster &&
                hall.slower && hall.choices;
    uint64_t until = effort->work + work;
    while (done && effort->work < until && !is_proved(pool) &&
           ms_spend(effort, (uint64_t)pool->count * WORK_PER_PIECE)) {
        choose_guests(&hall);
        make_seats(&hall);
        done = sort_by_weight(&hall);
        if (done)
            reseat_once(&hall, until);
    }
    free(hall.seats);
    free(hall.guests);
    free(hall.by_room);
    free(hall.by_weight);
    free(hall.faster);
    free(hall.slower);
    free(hall.choices);
    return done;
}
