/* A log's slots, and the starts that it lacks.
 *
 * With starts, the slots are the most files that overlap. Without, P slots start the first P files
 * at once, and file P + i at the i-th finish. No file finishes before it starts, which gives the
 * least P. From there each P is fitted, until several in a row are no better. */
#include <math.h>
#include <stdlib.h>

#include "base/number.h"
#include "fit.h"

enum { MOST_SLOTS = 300, PATIENCE = 6 };

/* Overlaps under this share of the mean file's time are taken for the log's own delays. */
static const double LEAST_OVERLAP = 0.01;
/* More slots must lower the residual to this share, as on an idle link any number fits. */
static const double CLEAR_GAIN = 0.9;

static int compare(double a, double b)
{
    return (a > b) - (a < b);
}

static struct fit fit_with_starts(const struct transfer_log *log)
{
    size_t count = logged_count(log), slots = 1;
    double *starts = allocate(count, sizeof *starts), *finishes = allocate(count, sizeof *finishes);
    double ignored = 0;
    for (size_t i = 0; i < count; i++) {
        starts[i] = logged_at(log, i)->start;
        finishes[i] = logged_at(log, i)->finish;
        ignored += (finishes[i] - starts[i]) / (double)count * LEAST_OVERLAP;
    }
    qsort(starts, count, sizeof *starts, by_rising_double);
    qsort(finishes, count, sizeof *finishes, by_rising_double);
    for (size_t started = 0, ended = 0; started < count; started++) {
        while (ended <= started && finishes[ended] <= starts[started] + ignored)
            ended++;
        slots = MAX(slots, started + 1 - ended);
    }
    struct fit fit = fit_rates(logged_at(log, 0), count, slots, log->has_waits);

    /* The client's usual pause between one file and the next in a slot is latency too. */
    double *pauses = finishes;
    for (size_t i = 0; i + slots < count; i++)
        pauses[i] = starts[i + slots] - finishes[i];
    qsort(pauses, count - slots, sizeof *pauses, by_rising_double);
    fit.latency += count > slots ? MAX(pauses[(count - slots) / 2], 0) : 0;
    return fit;
}

#define FILE_AT(pointer) (*(const struct logged_file *const *)(pointer))

static int by_turn(const void *a, const void *b)
{
    return compare(FILE_AT(a)->turn, FILE_AT(b)->turn);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(FILE_AT(a)->name, FILE_AT(b)->name);
}

static int by_size(const void *a, const void *b)
{
    int order = compare(FILE_AT(a)->size, FILE_AT(b)->size);
    return order ? order : by_turn(a, b);
}

static int by_falling_size(const void *a, const void *b)
{
    return by_size(b, a);
}

/* Gives each file its place in the queue, from 0, and returns the least slots that allow it. */
static size_t find_places(const struct transfer_log *log, int (*order)(const void *, const void *),
                          size_t *places)
{
    size_t count = logged_count(log), least = 1;
    const struct logged_file **queue = allocate(count, sizeof(struct logged_file *));
    for (size_t i = 0; i < count; i++)
        queue[i] = logged_at(log, i);
    qsort(queue, count, sizeof(struct logged_file *), order);
    for (size_t place = 0; place < count; place++) {
        size_t finished_before = (size_t)(queue[place] - logged_at(log, 0));
        places[finished_before] = place;
        least = MAX(least, place + 1 - MIN(place, finished_before));
    }
    release(queue);
    return least;
}

/* A duration that would end a file before the one logged ahead of it moves the file later. Such
 * moves count as errors. */
static struct fit fit_slots(const struct transfer_log *log, const size_t *places, size_t slots)
{
    size_t count = logged_count(log);
    struct logged_file *files = duplicate(log->files.data, log->files.length);
    double now = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        double start = places[i] < slots ? 0 : files[places[i] - slots].finish;
        double finish = files[i].finish + (log->times == ONLY_DURATIONS ? start : 0);
        double move = MAX(now - finish, 0);
        files[i].start = start + (log->times == ONLY_DURATIONS ? move : 0);
        files[i].finish = now = finish + move;
        squares += move * move;
    }
    struct fit fit = fit_rates(files, count, slots, log->has_waits);
    fit.residual = hypot(fit.residual, sqrt(squares / (double)count));
    release(files);
    return fit;
}

struct fit fit_log(const struct transfer_log *log)
{
    static int (*const orders[])(const void *, const void *) = {by_turn, by_name, by_size,
                                                                by_falling_size};
    size_t count = logged_count(log);
    struct fit best = {.residual = INFINITY};
    if (log->times == STARTS_AND_FINISHES)
        return fit_with_starts(log);
    size_t *places = allocate(count, sizeof *places);
    for (size_t order = 0; order < (log->may_be_sorted ? LENGTH(orders) : 1); order++) {
        size_t slots = find_places(log, orders[order], places), last = slots + PATIENCE;
        for (double least = INFINITY; slots <= MIN(MIN(last, count), MOST_SLOTS); slots++) {
            struct fit fit = fit_slots(log, places, slots);
            last = fit.residual < least ? slots + PATIENCE : last;
            least = fmin(least, fit.residual);
            best = fit.residual < best.residual * CLEAR_GAIN ? fit : best;
        }
    }
    return best;
}
