#ifndef MAKESPAN_MODELS_BATCH_H
#define MAKESPAN_MODELS_BATCH_H

#include "models/model.h"

extern const struct model batch_model;

/* The report's `own`. */
struct batch_findings {
    uint64_t weight_step;  /* the billionths in one of the library's units of weight */
    uint64_t speed_period; /* the seconds in the time unit of speeds */
    double total_weight;

    /* The first item that is heavier than the capacity. Its line is 0 if there is none. */
    struct place heavy_place;
    const char *heavy_name;
    fixed heavy_weight;

    struct buffer counts; /* of uint64_t, for a list of names; empty without a count column */

    const makespan_plan *sorted; /* what regrouping gives with no search, or NULL */
    const makespan_plan *rival;  /* for a chart: greedy filling, or if regrouped the given order */
};

static inline bool packs(const struct settings *settings)
{
    return is_set(settings, OPTION_PACK);
}

static inline bool regroups(const struct settings *settings)
{
    return packs(settings) || is_set(settings, OPTION_REORDER) || is_set(settings, OPTION_WINDOW);
}

extern const struct list batch_batches, batch_order;

const struct view *batch_view(const struct settings *settings);
void describe_batch(struct report *report);

/* The share of a plan's batches that the items' own weights fill. Every batch must count 1. */
struct phrase packed_share(const struct report *report, const makespan_plan *plan, fixed capacity);

/* How full one batch is, from 0 to 1, with any padding. */
double batch_fullness(const struct report *report, const makespan_plan *plan, size_t entry);

/* For repeated batches, `end` is that of the last. */
struct span batch_span(const struct report *report, const makespan_plan *plan, size_t entry);

/* Its items, as in "3-7", or if they are regrouped their rows, as in "2, 5, 9". */
struct phrase batch_label(const makespan_plan *plan, size_t entry);
void draw_batch(struct svg *svg, const struct report *report);

#endif
