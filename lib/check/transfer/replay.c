/* Replays a transfer in the order that the plan gives, and recomputes the lower bound.
 *
 * Sizes count in parts of 1 / (10^20 * 2^bits), and time in a unit that makes each part's time
 * whole. Only an arrival after latency can fall inside a part; that part is then dropped. If one
 * is, the replay is repeated with more bits until two replays agree.
 */
#include <stdlib.h>
#include <string.h>

#include "transfer.h"

enum { KEPT_BITS = 96, AGREEMENT_BITS = 30 };

/* The most entries * bits for one replay. */
#define MOST_WORK (UINT64_C(1) << 35)

struct passage {
    const struct file *file;
    size_t follows; /* the entry whose slot it takes, or SIZE_MAX */
    mpz_t finish;   /* with KEPT_BITS */
    mpz_t due;      /* the time of its arrival, then the `given` at which it ends */
};

struct replay {
    struct check *check;
    const makespan_problem *problem;
    struct passage *passages;     /* for each entry */
    size_t *moving, moving_count; /* entries, the next to end last */
    size_t unfinished;
    mpq_t bandwidth, rate_alone, latency, unit;
    mpz_t shared_time, alone_time, wait; /* a part at the bandwidth and alone; the latency */
    mpz_t now, given, step, span, agreement;
    mp_bitcnt_t bits;
    bool agrees;
};

static void parts_left(mpz_t parts, const struct file *file)
{
    mpz_set_ui(parts, file->size);
    mpz_mul_ui(parts, parts, BILLION);
    mpz_add_ui(parts, parts, file->billionths);
    mpz_mul_ui(parts, parts, file->share_left);
}

static bool read_order(struct replay *replay, bool *listed)
{
    struct check *check = replay->check;
    const struct file *files = replay->problem->rows.data;
    size_t rows = replay->problem->rows.length;
    for (size_t entry = 0; entry < check->entries; entry++) {
        uint64_t row = REQUIRED;
        ms_check_at(check, "entry", entry + 1);
        if (!ms_decision(check, entry, MAKESPAN_ENTRY_ROW, &row))
            return false;
        if (row < 1 || row > rows)
            return ms_reject(check, "there is no row %lu; the input has %zu", row, rows);
        ms_check_at(check, "row", row);
        if (listed[row - 1])
            return ms_reject(check, "the file starts twice");
        listed[row - 1] = true;
        replay->passages[entry].file = &files[row - 1];
        replay->unfinished += files[row - 1].share_left > 0;
    }
    for (size_t row = 0; row < rows; row++) {
        if (!listed[row] && files[row].share_left > 0) {
            ms_check_at(check, "row", row + 1);
            return ms_reject(check, "the file never starts");
        }
    }
    return true;
}

/* The unit of time is 1 / (10^20 * 2^bits * both rates' numerators * the latency's denominator). */
static void choose_unit(struct replay *replay)
{
    const makespan_problem *problem = replay->problem;
    ms_option_fraction(replay->bandwidth, problem, MAKESPAN_OPT_BANDWIDTH);
    ms_option_fraction(replay->rate_alone, problem, MAKESPAN_OPT_FILE_RATE);
    ms_option_seconds(replay->latency, problem, MAKESPAN_OPT_LATENCY);
    if (mpq_sgn(replay->rate_alone) == 0 || mpq_cmp(replay->rate_alone, replay->bandwidth) > 0)
        mpq_set(replay->rate_alone, replay->bandwidth);

    mpz_ptr scale = replay->step;
    mpz_lcm(scale, mpq_numref(replay->bandwidth), mpq_numref(replay->rate_alone));
    mpz_mul(scale, scale, mpq_denref(replay->latency));
    mpz_divexact(replay->shared_time, scale, mpq_numref(replay->bandwidth));
    mpz_mul(replay->shared_time, replay->shared_time, mpq_denref(replay->bandwidth));
    mpz_divexact(replay->alone_time, scale, mpq_numref(replay->rate_alone));
    mpz_mul(replay->alone_time, replay->alone_time, mpq_denref(replay->rate_alone));

    mpz_mul_ui(scale, scale, BILLION);
    mpz_mul_ui(scale, scale, WHOLE_FILE);
    mpz_divexact(replay->wait, scale, mpq_denref(replay->latency));
    mpz_mul(replay->wait, replay->wait, mpq_numref(replay->latency));
    replay->bits = mpq_sgn(replay->latency) > 0 ? KEPT_BITS : 0;
    mpz_mul_2exp(scale, scale, replay->bits);
    mpz_fdiv_q_2exp(replay->agreement, scale, AGREEMENT_BITS);
    mpq_set_z(replay->unit, scale);
    mpq_inv(replay->unit, replay->unit);
}

/* The first entry from `entry` on that needs a slot. */
static size_t next_unfinished(const struct replay *replay, size_t entry)
{
    while (entry < replay->check->entries && replay->passages[entry].file->share_left == 0)
        entry++;
    return entry;
}

static size_t give_slot(struct replay *replay, size_t entry, size_t follows)
{
    struct passage *passage = &replay->passages[entry];
    passage->follows = follows;
    mpz_mul_2exp(passage->due, replay->wait, replay->bits);
    mpz_add(passage->due, passage->due, replay->now);
    return next_unfinished(replay, entry + 1);
}

static void arrive(struct replay *replay, size_t entry)
{
    struct passage *passage = &replay->passages[entry];
    mpz_swap(replay->now, passage->due);
    parts_left(passage->due, passage->file);
    mpz_mul_2exp(passage->due, passage->due, replay->bits);
    mpz_add(passage->due, passage->due, replay->given);
    size_t low = 0, high = replay->moving_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (mpz_cmp(replay->passages[replay->moving[middle]].due, passage->due) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    memmove(replay->moving + low + 1, replay->moving + low,
            (replay->moving_count++ - low) * sizeof *replay->moving);
    replay->moving[low] = entry;
}

static void end_file(struct replay *replay, struct passage *passage)
{
    mpz_set(replay->given, passage->due);
    mpz_realloc2(passage->due, 0);
    mpz_fdiv_q_2exp(replay->span, replay->now, replay->bits - MIN(replay->bits, KEPT_BITS));
    mpz_sub(replay->step, passage->finish, replay->span);
    replay->agrees = replay->agrees && mpz_cmpabs(replay->step, replay->agreement) <= 0;
    mpz_set(passage->finish, replay->span);
}

/* Whether the next moving file ends no later than `arrival`, which may be NULL. If so, time moves
 * to its end. If not, the files are given what they get until the arrival. */
static bool ends_before(struct replay *replay, mpz_srcptr arrival)
{
    if (replay->moving_count == 0)
        return false;
    mpz_mul_ui(replay->step, replay->shared_time, replay->moving_count);
    if (mpz_cmp(replay->step, replay->alone_time) < 0)
        mpz_set(replay->step, replay->alone_time);
    mpz_sub(replay->span, replay->passages[replay->moving[replay->moving_count - 1]].due,
            replay->given);
    mpz_mul(replay->span, replay->span, replay->step);
    mpz_add(replay->span, replay->span, replay->now);
    if (!arrival || mpz_cmp(replay->span, arrival) <= 0) {
        mpz_swap(replay->now, replay->span);
        return true;
    }
    mpz_sub(replay->span, arrival, replay->now);
    mpz_fdiv_qr(replay->span, replay->step, replay->span, replay->step);
    mpz_add(replay->given, replay->given, replay->span);
    replay->check->rounded = replay->check->rounded || mpz_sgn(replay->step) != 0;
    return false;
}

static void replay_once(struct replay *replay)
{
    size_t entries = replay->check->entries, waiting = next_unfinished(replay, 0), next = waiting;
    uint64_t slots = replay->problem->option[MAKESPAN_OPT_PARALLEL];
    mpz_set_ui(replay->now, 0);
    mpz_set_ui(replay->given, 0);
    for (; slots > 0 && next < entries; slots--)
        next = give_slot(replay, next, SIZE_MAX);
    while (waiting < next || replay->moving_count > 0) {
        if (ends_before(replay, waiting < next ? replay->passages[waiting].due : NULL)) {
            size_t entry = replay->moving[--replay->moving_count];
            end_file(replay, &replay->passages[entry]);
            if (next < entries)
                next = give_slot(replay, next, entry);
        } else {
            ms_progress(replay->problem, waiting);
            arrive(replay, waiting);
            waiting = next_unfinished(replay, waiting + 1);
        }
    }
}

static bool replay_until_sure(struct replay *replay)
{
    struct check *check = replay->check;
    replay_once(replay);
    for (replay->agrees = !check->rounded; !replay->agrees;) {
        replay->bits *= 4;
        if (replay->bits > MOST_WORK / check->entries) {
            check->error = ms_fail(check->problem, MAKESPAN_ERROR_TOO_LARGE,
                                   "this queue magnifies rounding too much to be checked");
            return false;
        }
        replay->agrees = true;
        replay_once(replay);
    }
    return true;
}

static bool confirm_times(struct replay *replay)
{
    struct check *check = replay->check;
    const struct file *files = replay->problem->rows.data;
    mpz_set_ui(replay->now, 0);
    mpz_set_ui(replay->span, 0);
    for (size_t entry = 0; entry < check->entries; entry++) {
        const struct passage *passage = &replay->passages[entry];
        bool at_once = passage->file->share_left == 0 || passage->follows == SIZE_MAX;
        mpz_srcptr start = at_once ? replay->span : replay->passages[passage->follows].finish;
        ms_progress(replay->problem, entry);
        ms_check_at(check, "row", (uint64_t)(passage->file - files) + 1);
        if (!ms_confirm_amount(check, entry, MAKESPAN_ENTRY_START, start, replay->unit) ||
            !ms_confirm_amount(check, entry, MAKESPAN_ENTRY_FINISH, passage->finish, replay->unit))
            return false;
        if (mpz_cmp(passage->finish, replay->now) > 0)
            mpz_set(replay->now, passage->finish);
    }
    ms_plan_set(check->verdict, MAKESPAN_PLAN_MAKESPAN, replay->now, replay->unit);
    return true;
}

/* Raises the bound to (latencies * latency + parts * part_time) / slots. */
static void offer_bound(struct replay *replay, size_t latencies, const mpz_t parts,
                        const mpz_t part_time, uint64_t slots)
{
    mpq_ptr bound = ms_plan_total(replay->check->verdict, MAKESPAN_PLAN_LOWER_BOUND);
    mpq_t time;
    mpq_init(time);
    mpz_mul(mpq_numref(time), parts, part_time);
    mpz_addmul_ui(mpq_numref(time), replay->wait, latencies);
    mpz_set_ui(mpq_denref(time), slots);
    mpq_canonicalize(time);
    mpq_mul(time, time, replay->unit);
    mpq_mul_2exp(time, time, MIN(replay->bits, KEPT_BITS));
    if (mpq_cmp(time, bound) > 0)
        mpq_set(bound, time);
    mpq_clear(time);
}

static void find_bound(struct replay *replay)
{
    makespan_plan *verdict = replay->check->verdict;
    uint64_t parallel = replay->problem->option[MAKESPAN_OPT_PARALLEL];
    mpz_t total, longest, parts;
    mpz_inits(total, longest, parts, NULL);
    for (size_t entry = 0; entry < replay->check->entries; entry++) {
        parts_left(parts, replay->passages[entry].file);
        mpz_add(total, total, parts);
        if (mpz_cmp(parts, longest) > 0)
            mpz_set(longest, parts);
    }
    mpz_mul_ui(parts, longest, replay->unfinished);
    bool order_is_moot = replay->unfinished <= parallel || mpz_cmp(parts, total) == 0;
    if (order_is_moot) {
        mpq_set(ms_plan_total(verdict, MAKESPAN_PLAN_LOWER_BOUND),
                verdict->totals[MAKESPAN_PLAN_MAKESPAN]);
    } else {
        offer_bound(replay, 1, total, replay->shared_time, 1);
        offer_bound(replay, 1, longest, replay->alone_time, 1);
        offer_bound(replay, replay->unfinished, total, replay->alone_time, parallel);
    }
    mpz_clears(total, longest, parts, NULL);
}

static bool check_replay(struct replay *replay, bool *listed)
{
    choose_unit(replay);
    replay->check->approximate = mpq_sgn(replay->latency) > 0;
    if (!read_order(replay, listed) || !replay_until_sure(replay) || !confirm_times(replay))
        return false;
    find_bound(replay);
    return ms_conclude(replay->check, NULL);
}

bool ms_check_transfer(struct check *check)
{
    struct replay replay = {
        .check = check,
        .problem = check->problem,
        .passages = calloc(check->entries + 1, sizeof *replay.passages),
        .moving = calloc(check->entries + 1, sizeof *replay.moving),
    };
    bool *listed = calloc(check->problem->rows.length + 1, sizeof *listed);
    bool right = replay.passages && replay.moving && listed;
    if (right) {
        mpq_inits(replay.bandwidth, replay.rate_alone, replay.latency, replay.unit, NULL);
        mpz_inits(replay.shared_time, replay.alone_time, replay.wait, replay.now, replay.given,
                  replay.step, replay.span, replay.agreement, NULL);
        for (size_t entry = 0; entry < check->entries; entry++)
            mpz_inits(replay.passages[entry].finish, replay.passages[entry].due, NULL);
        right = check_replay(&replay, listed);
        for (size_t entry = 0; entry < check->entries; entry++)
            mpz_clears(replay.passages[entry].finish, replay.passages[entry].due, NULL);
        mpz_clears(replay.shared_time, replay.alone_time, replay.wait, replay.now, replay.given,
                   replay.step, replay.span, replay.agreement, NULL);
        mpq_clears(replay.bandwidth, replay.rate_alone, replay.latency, replay.unit, NULL);
    } else {
        ms_check_out_of_memory(check);
    }
    free(replay.passages);
    free(replay.moving);
    free(listed);
    return right;
}
