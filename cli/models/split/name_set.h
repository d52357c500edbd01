/* Different names, numbered from 0 in the order of their adding. A leading ./ makes no difference.
 */
#ifndef MAKESPAN_NAME_SET_H
#define MAKESPAN_NAME_SET_H

#include "base/hash.h"
#include "base/input.h"

#define NO_NAME UINT32_MAX

/* It begins as zeros. */
struct name_set {
    uint32_t count;
    struct buffer text, ends;
    struct name_slot *slots;
    size_t slot_count;
};

/* Returns the name's number, which is the old count if the name is new. */
uint32_t name_set_add(struct name_set *set, struct text name);

/* Returns the name's number, or NO_NAME. */
uint32_t name_set_find(const struct name_set *set, struct text name);

/* As it was first spelled. It lasts until the next name is added. */
struct text name_set_at(const struct name_set *set, uint32_t number);

/* The numbers, in the order of their names' bytes. */
uint32_t *name_set_sorted(const struct name_set *set);

void name_set_release(struct name_set *set);

uint64_t hash_name(uint64_t hash, struct text name);

#endif
