#ifndef MAKESPAN_MODELS_TRANSFER_H
#define MAKESPAN_MODELS_TRANSFER_H

#include "models/model.h"

extern const struct model transfer_model;

/* The report's `own`. */
struct transfer_findings {
    const makespan_plan *better; /* the best built-in order's, if it beats the plan */
    size_t better_order;
};

extern const struct list transfer_order, transfer_files;

const struct view *transfer_view(const struct settings *settings);
void describe_transfer(struct report *report);
struct span file_span(const struct report *report, size_t entry);
void draw_transfer(struct svg *svg, const struct report *report);
void state_transfer(struct claim *claim);

#endif
