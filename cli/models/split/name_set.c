/* A hash table with linear probing, at most half full. */
#include "name_set.h"

#include <stdlib.h>

#include "read/timings/test_name.h"

struct name_slot {
    uint32_t hash, after; /* the name's number and 1, or 0 if the slot is free */
};

uint64_t hash_name(uint64_t hash, struct text name)
{
    return hash_text(hash, without_dot_slash(name));
}

struct text name_set_at(const struct name_set *set, uint32_t number)
{
    const size_t *ends = (const size_t *)set->ends.data;
    return (struct text){set->text.data + (number > 0 ? ends[number - 1] : 0),
                         set->text.data + ends[number]};
}

/* The name's slot, or the free one where it would go. */
static struct name_slot *probe(const struct name_set *set, struct text name, uint32_t hash)
{
    name = without_dot_slash(name);
    for (size_t at = hash;; at++) {
        struct name_slot *slot = &set->slots[at & (set->slot_count - 1)];
        if (!slot->after ||
            (slot->hash == hash &&
             equal_texts(name, without_dot_slash(name_set_at(set, slot->after - 1)))))
            return slot;
    }
}

static void grow(struct name_set *set)
{
    size_t count = MAX(2 * set->slot_count, 64);
    struct name_slot *slots = allocate(count, sizeof *slots);
    for (size_t old = 0; old < set->slot_count; old++) {
        if (!set->slots[old].after)
            continue;
        size_t at = set->slots[old].hash & (count - 1);
        while (slots[at].after)
            at = (at + 1) & (count - 1);
        slots[at] = set->slots[old];
    }
    release(set->slots);
    set->slots = slots;
    set->slot_count = count;
}

uint32_t name_set_add(struct name_set *set, struct text name)
{
    if (set->count >= set->slot_count / 2)
        grow(set);
    uint32_t hash = (uint32_t)hash_name(0, name);
    struct name_slot *slot = probe(set, name, hash);
    if (!slot->after) {
        buffer_add(&set->text, name.start, text_length(name));
        buffer_add(&set->ends, &set->text.length, sizeof set->text.length);
        *slot = (struct name_slot){hash, ++set->count};
    }
    return slot->after - 1;
}

uint32_t name_set_find(const struct name_set *set, struct text name)
{
    return set->count > 0 ? probe(set, name, (uint32_t)hash_name(0, name))->after - 1 : NO_NAME;
}

static int by_name(const void *a, const void *b, void *set)
{
    struct text first = without_dot_slash(name_set_at(set, *(const uint32_t *)a));
    struct text second = without_dot_slash(name_set_at(set, *(const uint32_t *)b));
    int order = memcmp(first.start, second.start, MIN(text_length(first), text_length(second)));
    return order ? order
                 : (text_length(first) > text_length(second)) -
                       (text_length(first) < text_length(second));
}

uint32_t *name_set_sorted(const struct name_set *set)
{
    uint32_t *numbers = allocate(set->count, sizeof *numbers);
    for (uint32_t number = 0; number < set->count; number++)
        numbers[number] = number;
    qsort_r(numbers, set->count, sizeof *numbers, by_name, (void *)set);
    return numbers;
}

void name_set_release(struct name_set *set)
{
    release(set->text.data);
    release(set->ends.data);
    release(set->slots);
    *set = (struct name_set){0};
}
