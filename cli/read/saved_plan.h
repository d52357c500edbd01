/* A plan's JSON, as settings and a claim. */
#ifndef MAKESPAN_SAVED_PLAN_H
#define MAKESPAN_SAVED_PLAN_H

#include "json.h"
#include "load.h"

struct saved_plan {
    struct place place;
    json_t *root;
    struct settings settings; /* of its model */
    const char *rejection;    /* a broken rule that the library's checker cannot see, or NULL */
};

/* Options that say how to read the input are taken from `given` first. */
void read_saved_plan(struct saved_plan *plan, const char *path, const struct settings *given);

/* It lasts until the run ends. */
makespan_claim *make_claim(struct saved_plan *plan, const struct input *input);

#endif
