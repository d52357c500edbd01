/* The next content of a regular file, which takes its place only once it is whole. The functions
 * that can fail return false, with errno. */
#ifndef MAKESPAN_DRAFT_H
#define MAKESPAN_DRAFT_H

#include <stdbool.h>

struct draft {
    int descriptor;
    char *target;  /* the file to replace, links resolved */
    char *name;    /* that the draft has, or will get */
    bool named;    /* it has that name now */
    bool in_place; /* it must be copied into the target, and not renamed over it */
};

bool draft_open(struct draft *draft, const char *path);

/* Gets the draft safely onto the disk. */
bool draft_finish(struct draft *draft);
bool draft_publish(struct draft *draft);

/* Removes any name that the draft has. Safe in a signal handler. */
void draft_unlink(const struct draft *draft);

#endif
