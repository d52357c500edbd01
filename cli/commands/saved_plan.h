/* A plan's JSON, as the settings that pose its problem. */
#ifndef MAKESPAN_SAVED_PLAN_H
#define MAKESPAN_SAVED_PLAN_H

#include "models/claim.h"

/* Options that say how to read the input are taken from `given` first. */
struct settings *read_saved_settings(const struct claim *claim, const struct settings *given);

#endif
