#ifndef MAKESPAN_MODELS_BATCH_H
#define MAKESPAN_MODELS_BATCH_H

#include "models/model.h"

extern const struct model batch_model;

/* The report's `own`. */
struct batch_findings {
    uint64_t weight_step;  /* the billionths in one of the library's units of weight */
    uint64_t speed_period; /* the seconds in the time unit of speeds */

    /* The first item that is heavier than the capacity. Its line is 0 if there is none. */
    struct place heavy_place;
    const char *heavy_name;
    fixed heavy_weight;

    const makespan_plan *greedy; /* for a chart */
};

extern const struct list batch_batches;

const struct view *batch_view(const struct settings *settings);
void describe_batch(struct report *report);

/* For repeated batches, `end` is that of the last. */
struct span batch_span(const struct report *report, const makespan_plan *plan, size_t entry);

/* Its items, as in "3-7". */
struct phrase batch_label(const makespan_plan *plan, size_t entry);
void draw_batch(struct svg *svg, const struct report *report);

#endif
