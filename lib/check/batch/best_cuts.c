/* The checker's own least time for a batch problem: shortest paths, forward from each cut.
 *
 * Adding an item that is no slower to a batch is free, and leaves less to do. So a batch need only
 * end just before a slower item, or when it is full. In particular, batches that start and end
 * inside one row are all full.
 */
#include "best_cuts.h"

#include <stdlib.h>

#include "fits.h"

/* The rows that all batches together may look at, and the cuts that may wait at one time. */
#define MOST_VISITS UINT64_C(4000000000)
enum { VISITS_FOR_A_CUT = 20, MOST_WAITING = 20000000 };

/* A cut, with the least time known to reach it. */
struct reached {
    uint64_t offset; /* the items of its row that come before it */
    mpz_t time;
};

struct paths {
    const makespan_problem *problem;
    const struct item *rows;
    size_t row_count;
    mpz_t *cost;
    struct vector *cuts; /* for each row, and for the end */
    uint64_t visits, waiting;
    mpz_t time;
};

static bool reach(struct paths *paths, size_t row, uint64_t offset, const mpz_t start,
                  size_t slowest)
{
    struct vector *cuts = &paths->cuts[row];
    struct reached *cut = cuts->data, *end = cuts->length > 0 ? cut + cuts->length : cut;
    while (cut != end && cut->offset != offset)
        cut++;
    paths->visits += VISITS_FOR_A_CUT + cuts->length;
    mpz_add(paths->time, start, paths->cost[slowest]);
    if (cut != end) {
        if (mpz_cmp(paths->time, cut->time) < 0)
            mpz_swap(cut->time, paths->time);
        return true;
    }
    cut = ms_append(cuts, sizeof *cut);
    if (!cut)
        return false;
    cut->offset = offset;
    mpz_init_set(cut->time, paths->time);
    paths->waiting++;
    return true;
}

static bool is_slower(const struct paths *paths, size_t row, size_t other)
{
    uint64_t a = paths->rows[row].duration_or_speed, b = paths->rows[other].duration_or_speed;
    return paths->problem->given[MAKESPAN_OPT_LENGTH] ? a < b : a > b;
}

/* Tries each batch worth starting at this cut. They all end in later rows. */
static bool leave(struct paths *paths, size_t row, struct reached *cut)
{
    const struct item *first = &paths->rows[row];
    uint64_t left = first->count - cut->offset;
    uint64_t full = room_in(paths->problem, (struct contents){0}, first, left);
    if (full == 0)
        return true;
    mpz_addmul_ui(cut->time, paths->cost[row], (left - 1) / full);

    struct contents batch = with((struct contents){0}, first, (left - 1) % full + 1);
    size_t slowest = row;
    for (size_t next = row + 1; next < paths->row_count; next++, paths->visits++) {
        const struct item *item = &paths->rows[next];
        if (item->count == 0)
            continue;
        uint64_t room = room_in(paths->problem, batch, item, item->count);
        if (room > 0 && is_slower(paths, next, slowest)) {
            if (!reach(paths, next, 0, cut->time, slowest))
                return false;
            slowest = next;
        }
        if (room < item->count)
            return reach(paths, next, room, cut->time, slowest);
        batch = with(batch, item, room);
    }
    return reach(paths, paths->row_count, 0, cut->time, slowest);
}

static void forget_cuts(struct paths *paths, size_t row)
{
    struct vector *cuts = &paths->cuts[row];
    for (size_t i = 0; i < cuts->length; i++)
        mpz_clear(((struct reached *)cuts->data)[i].time);
    paths->waiting -= cuts->length;
    free(cuts->data);
    *cuts = (struct vector){0};
}

static bool find_paths(struct paths *paths, struct check *check, mpz_t least)
{
    size_t row = 0;
    while (row < paths->row_count && paths->rows[row].count == 0)
        row++;
    struct reached *start = ms_append(&paths->cuts[row], sizeof *start);
    if (!start)
        return ms_check_out_of_memory(check);
    start->offset = 0;
    mpz_init(start->time);
    paths->waiting = 1;

    for (; row < paths->row_count; row++) {
        for (size_t i = 0; i < paths->cuts[row].length; i++) {
            if (!leave(paths, row, (struct reached *)paths->cuts[row].data + i))
                return ms_check_out_of_memory(check);
            if (paths->visits > MOST_VISITS || paths->waiting > MOST_WAITING) {
                check->error = ms_fail(check->problem, MAKESPAN_ERROR_TOO_LARGE,
                                       "the batches are too long for the plain checker");
                return false;
            }
        }
        forget_cuts(paths, row);
        ms_progress(paths->problem, row);
    }
    mpz_set(least, ((struct reached *)paths->cuts[row].data)->time);
    return true;
}

bool ms_check_best_cuts(struct check *check, mpz_t *cost, mpz_t least)
{
    struct paths paths = {
        .problem = check->problem,
        .rows = check->problem->rows.data,
        .row_count = check->problem->rows.length,
        .cost = cost,
        .cuts = calloc(check->problem->rows.length + 1, sizeof *paths.cuts),
    };
    if (!paths.cuts)
        return ms_check_out_of_memory(check);
    mpz_init(paths.time);
    bool found = find_paths(&paths, check, least);
    for (size_t row = 0; row <= paths.row_count; row++)
        forget_cuts(&paths, row);
    mpz_clear(paths.time);
    free(paths.cuts);
    return found;
}
