/* What a writer is given, and the writers. */
#ifndef MAKESPAN_REPORT_H
#define MAKESPAN_REPORT_H

#include "human.h"
#include "output.h"
#include "read/load.h"

#define NO_POINT SIZE_MAX

struct report {
    const struct settings *settings;
    const struct input *input;
    const makespan_plan *plan;   /* NULL for a sweep */
    const makespan_plan *greedy; /* batch, for a chart */
    const makespan_plan *better; /* transfer: the best built-in order, if it beats the plan */
    size_t better_order;

    makespan_plan *const *points; /* a sweep's plans, one for each value */
    size_t suggested;             /* the smallest value within 5% of the best, or NO_POINT */
};

void write_text(const struct output *output, const struct report *report);
void write_json(const struct output *output, const struct report *report);
void write_csv(const struct output *output, const struct report *report);
void write_chart(const struct output *output, const struct report *report);
void write_report(const struct output *output, const struct report *report, enum format format);

/* The sentences that the text and the chart share. */
struct phrase headline(const struct report *report);
struct phrase problem_line(const struct report *report);
struct phrase remark(const struct report *report);

/* Transfers are always in seconds; the others are if any time had a unit. */
bool is_timed(const struct report *report);

/* A time with all its digits, and its unit. */
struct phrase full_time(const struct report *report, const makespan_plan *plan,
                        makespan_field field);

/* What a sweep compares: the tasks for a deadline alone, and otherwise the makespan. */
makespan_field sweep_measure(const struct settings *settings);

/* When an entry's latency, start-up or set-up begins and ends, and when the entry ends. For
 * repeated batches, `end` is that of the last. */
struct span {
    double begin, ready, end;
};

struct span entry_span(const struct report *report, const makespan_plan *plan, size_t entry);

/* The row's name, or "row 3"; for batches, their items. It lasts until the next call. */
struct text entry_label(const struct report *report, const makespan_plan *plan, size_t entry);

static inline double total_of(const makespan_plan *plan, makespan_field field)
{
    return makespan_get_double(plan, field, 0);
}

static inline double option_of(const struct report *report, enum option option)
{
    return (double)report->settings->value[option] / (double)FIXED_ONE;
}

#endif
