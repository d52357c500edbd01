#ifndef MAKESPAN_MODELS_FLEET_H
#define MAKESPAN_MODELS_FLEET_H

#include "models/model.h"

extern const struct model fleet_model;

extern const struct list fleet_machines;

static inline bool minimizes_cost(const struct settings *settings)
{
    return settings->value[OPTION_MINIMIZE] == MAKESPAN_MINIMIZE_COST;
}

/* The report's `own`. */
struct fleet_report {
    const makespan_plan *by_time; /* what --minimize time gives, beside the cheapest plan */
};

const struct view *fleet_view(const struct settings *settings);
void describe_fleet(struct report *report);
void draw_fleet(struct svg *svg, const struct report *report);

#endif
