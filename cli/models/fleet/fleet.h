#ifndef MAKESPAN_MODELS_FLEET_H
#define MAKESPAN_MODELS_FLEET_H

#include "models/model.h"

extern const struct model fleet_model;

extern const struct list fleet_machines;

const struct view *fleet_view(const struct settings *settings);
void describe_fleet(struct report *report);
struct span machine_span(const makespan_plan *plan, size_t entry);
void draw_fleet(struct svg *svg, const struct report *report);

#endif
