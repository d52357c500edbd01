/* Only the machines that can do most by the time are tried. The tasks cannot fit if their sum is
 * too large, or if the largest few are too many: a machine holds no more of those than it does of
 * the smallest of them. Otherwise every assignment is tried, for a limited number of steps. A split
 * that is too large for that is tried by giving each lot in turn to the machine with the most room.
 */
#include "trial.h"

#include <stdlib.h>

enum { MOST_SEARCHED_LOTS = 64, MOST_STEPS = 1 << 20, MOST_COUNTS = 1 << 16, MOST_UNDECIDED = 3 };

/* So many machines of a row, each with this capacity. */
struct offer {
    uint64_t capacity, count;
    size_t row;
};

struct bench {
    uint64_t capacity, room;
    size_t row, lots;
};

bool ms_trial_open(struct trial *trial, const struct workshop *shop)
{
    *trial = (struct trial){
        .shop = shop,
        .offers = calloc(shop->row_count + 1, sizeof *trial->offers),
        .benches = calloc(shop->lot_count + 1, sizeof *trial->benches),
        .sums = calloc(shop->lot_count + 1, sizeof *trial->sums),
    };
    mpq_init(trial->reached);
    for (size_t lot = 0; trial->sums && lot < shop->lot_count; lot++)
        trial->sums[lot + 1] = trial->sums[lot] + shop->falling[lot];
    return trial->offers && trial->benches && trial->sums;
}

void ms_trial_close(struct trial *trial)
{
    free(trial->offers);
    free(trial->benches);
    free(trial->sums);
    mpq_clear(trial->reached);
}

static int by_falling_capacity(const void *a, const void *b)
{
    const struct offer *first = a, *second = b;
    if (first->capacity != second->capacity)
        return first->capacity > second->capacity ? -1 : 1;
    return (first->row > second->row) - (first->row < second->row);
}

/* Returns how many offers are taken. */
static size_t take_offers(struct trial *trial, const mpq_t time, uint64_t machines)
{
    const struct workshop *shop = trial->shop;
    size_t count = 0, taken = 0;
    for (size_t row = 0; row < shop->row_count; row++) {
        struct offer *offer = &trial->offers[count];
        *offer = (struct offer){0, shop->rows[row].count, row};
        count += offer->count > 0 && ms_workshop_capacity(shop, row, time, &offer->capacity);
    }
    qsort(trial->offers, count, sizeof *trial->offers, by_falling_capacity);
    for (machines = MIN(machines, shop->lot_count); taken < count && machines > 0; taken++) {
        trial->offers[taken].count = MIN(trial->offers[taken].count, machines);
        machines -= trial->offers[taken].count;
    }
    return taken;
}

/* Whether the `largest` lots are too many for the offers. */
static bool are_too_many(const struct trial *trial, size_t offers, size_t largest)
{
    uint128 places = 0;
    for (const struct offer *offer = trial->offers; offer < trial->offers + offers; offer++) {
        size_t low = 0, high = largest;
        while (low < high) {
            size_t middle = high - (high - low) / 2;
            if (trial->sums[largest] - trial->sums[largest - middle] <= offer->capacity)
                low = middle;
            else
                high = middle - 1;
        }
        places += (uint128)low * offer->count;
    }
    return places < largest;
}

static bool are_too_small(const struct trial *trial, size_t offers)
{
    const struct workshop *shop = trial->shop;
    uint128 room = 0;
    for (size_t i = 0; i < offers; i++)
        room += (uint128)trial->offers[i].capacity * trial->offers[i].count;
    if (offers == 0 || room < shop->total)
        return true;
    for (size_t largest = 1; largest < shop->lot_count && largest * offers < MOST_COUNTS; largest++)
        if (are_too_many(trial, offers, largest))
            return true;
    return are_too_many(trial, offers, 1) || are_too_many(trial, offers, shop->lot_count);
}

/* Whether a trial by bounds alone, which is cheap, finds it impossible. */
static bool rules_out(struct trial *trial, const mpq_t time, uint64_t machines)
{
    return are_too_small(trial, take_offers(trial, time, machines));
}

static void put(struct bench *bench, uint64_t load)
{
    bench->room -= load;
    bench->lots++;
}

static bool take_step(struct trial *trial)
{
    trial->steps -= trial->steps > 0;
    return trial->steps > 0;
}

/* Tries each machine for each lot. A machine with the room of the one before is no different. */
static bool assign_from(struct trial *trial, size_t lot)
{
    if (lot == trial->shop->lot_count)
        return true;
    uint64_t load = trial->shop->falling[lot];
    for (size_t i = 0; i < trial->count && take_step(trial); i++) {
        struct bench *bench = &trial->benches[i], before = *bench;
        if (bench->room < load || (i > 0 && bench[-1].room == bench->room))
            continue;
        put(bench, load);
        if (assign_from(trial, lot + 1))
            return true;
        *bench = before;
    }
    return false;
}

/* Gives a machine all that it holds from a lot on, and returns the next lot. */
static size_t fill_from(const struct workshop *shop, struct bench *bench, size_t lot)
{
    for (; lot < shop->lot_count && shop->lots[lot].load <= bench->room; lot++)
        put(bench, shop->lots[lot].load);
    return lot;
}

/* Tries each unused machine for the next stretch. */
static bool stretch_from(struct trial *trial, size_t lot)
{
    if (lot == trial->shop->lot_count)
        return true;
    for (size_t i = 0; i < trial->count && take_step(trial); i++) {
        struct bench *bench = &trial->benches[i], before = *bench;
        if (bench->lots > 0 || (i > 0 && bench[-1].lots == 0 && bench[-1].room == bench->room))
            continue;
        size_t next = fill_from(trial->shop, bench, lot);
        trial->steps -= MIN(trial->steps, next - lot);
        if (next > lot && stretch_from(trial, next))
            return true;
        *bench = before;
    }
    return false;
}

static enum finding stretch_in_turn(struct trial *trial)
{
    size_t lot = 0;
    for (size_t i = 0; i < trial->count; i++)
        lot = fill_from(trial->shop, &trial->benches[i], lot);
    if (lot == trial->shop->lot_count)
        return POSSIBLE;
    bool alike = trial->benches[0].capacity == trial->benches[trial->count - 1].capacity;
    return alike ? IMPOSSIBLE : UNDECIDED;
}

/* The benches are kept as a heap, with the most room first. */
static enum finding assign_to_roomiest(struct trial *trial)
{
    struct bench *heap = trial->benches;
    for (size_t lot = 0; lot < trial->shop->lot_count; lot++) {
        if (heap[0].room < trial->shop->falling[lot])
            return UNDECIDED;
        struct bench filled = heap[0];
        put(&filled, trial->shop->falling[lot]);
        size_t at = 0;
        for (size_t child = 1; child < trial->count; at = child, child = 2 * at + 1) {
            child += child + 1 < trial->count && heap[child + 1].room > heap[child].room;
            if (heap[child].room <= filled.room)
                break;
            heap[at] = heap[child];
        }
        heap[at] = filled;
    }
    return POSSIBLE;
}

static void set_up_benches(struct trial *trial, size_t offers)
{
    trial->count = 0;
    for (const struct offer *offer = trial->offers; offer < trial->offers + offers; offer++)
        for (uint64_t i = 0; i < offer->count; i++)
            trial->benches[trial->count++] =
                (struct bench){offer->capacity, offer->capacity, offer->row, 0};
}

static void note_makespan(struct trial *trial)
{
    mpq_t finish;
    mpq_init(finish);
    mpq_set_ui(trial->reached, 0, 1);
    for (const struct bench *bench = trial->benches; bench < trial->benches + trial->count;
         bench++) {
        if (bench->lots == 0)
            continue;
        ms_workshop_finish(trial->shop, bench->row, bench->capacity - bench->room, finish);
        if (mpq_cmp(finish, trial->reached) > 0)
            mpq_set(trial->reached, finish);
    }
    mpq_clear(finish);
}

enum finding ms_trial(struct trial *trial, const mpq_t time, uint64_t machines)
{
    const struct workshop *shop = trial->shop;
    size_t offers = take_offers(trial, time, machines);
    if (are_too_small(trial, offers))
        return IMPOSSIBLE;
    set_up_benches(trial, offers);
    enum finding finding = shop->keeps_order ? stretch_in_turn(trial) : assign_to_roomiest(trial);
    size_t depth = shop->keeps_order ? trial->count : shop->lot_count;
    if (finding == UNDECIDED && depth <= MOST_SEARCHED_LOTS) {
        set_up_benches(trial, offers);
        trial->steps = MOST_STEPS;
        bool found = shop->keeps_order ? stretch_from(trial, 0) : assign_from(trial, 0);
        finding = found ? POSSIBLE : trial->steps > 0 ? IMPOSSIBLE : UNDECIDED;
    }
    if (finding == POSSIBLE)
        note_makespan(trial);
    return finding;
}

/* Moves a time on to the next at which some machine can finish more. One must not yet hold all. */
static void move_on(const struct workshop *shop, mpq_t time)
{
    mpq_t next, finish;
    mpq_inits(next, finish, NULL);
    for (size_t row = 0, seen = 0; row < shop->row_count; row++) {
        uint64_t load;
        load = ms_workshop_capacity(shop, row, time, &load) ? load + shop->divisor : 0;
        ms_workshop_finish(shop, row, load, finish);
        if (shop->rows[row].count > 0 && (seen++ == 0 || mpq_cmp(finish, next) < 0))
            mpq_set(next, finish);
    }
    mpq_set(time, next);
    mpq_clears(next, finish, NULL);
}

/* Bisects between the bound and `high`, and tries the bound itself after each step, so that it ends
 * as soon as they are neighbours. */
static void rule_out_early_times(struct trial *trial, uint64_t machines, mpq_t bound, mpq_t high)
{
    mpq_t time;
    mpq_init(time);
    while (rules_out(trial, bound, machines)) {
        mpq_add(time, bound, high);
        mpq_div_2exp(time, time, 1);
        if (rules_out(trial, time, machines))
            mpq_set(bound, time);
        else
            mpq_set(high, time);
        move_on(trial->shop, bound);
    }
    mpq_clear(time);
}

void ms_trial_bound(struct trial *trial, uint64_t machines, mpq_t bound, mpq_t reached)
{
    mpq_t low, time;
    mpq_inits(low, time, NULL);
    mpq_set(time, reached);
    ms_workshop_soonest(trial->shop, trial->shop->falling[0], bound);
    rule_out_early_times(trial, machines, bound, time);
    mpq_set(low, bound);
    for (int undecided = 0; mpq_cmp(low, reached) < 0 && undecided < MOST_UNDECIDED;) {
        mpq_add(time, low, reached);
        mpq_div_2exp(time, time, 1);
        enum finding finding = ms_trial(trial, time, machines);
        if (finding == POSSIBLE) {
            mpq_set(reached, trial->reached);
            continue;
        }
        mpq_set(low, time);
        move_on(trial->shop, low);
        if (finding == IMPOSSIBLE)
            mpq_set(bound, low);
        undecided += finding == UNDECIDED;
    }
    mpq_clears(low, time, NULL);
}
