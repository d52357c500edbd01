/* A hash table with linear probing, at most half full. */
#include "string_table.h"

#include <stdlib.h>

struct name_slot {
    uint32_t hash, after; /* the name's number and 1, or 0 if the slot is free */
};

uint64_t hash_name(uint64_t hash, struct text name)
{
    return hash_text(hash, without_dot_slash(name));
}

struct text string_table_at(const struct string_table *set, uint32_t number)
{
    const size_t *ends = (const size_t *)set->ends.data;
    return (struct text){set->text.data + (number > 0 ? ends[number - 1] : 0),
                         set->text.data + ends[number]};
}

/* The name's slot, or the free one where it would go. */
static struct name_slot *probe(const struct string_table *set, struct text name, uint32_t hash)
{
    name = without_dot_slash(name);
    for (size_t at = hash;; at++) {
        struct name_slot *slot = &set->slots[at & (set->slot_count - 1)];
        if (!slot->after ||
            (slot->hash == hash &&
             equal_texts(name, without_dot_slash(string_table_at(set, slot->after - 1)))))
            return slot;
    }
}

static void grow(struct string_table *set)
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

uint32_t string_table_add(struct string_table *set, struct text name)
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

uint32_t string_table_find(const struct string_table *set, struct text name)
{
    return set->count > 0 ? probe(set, name, (uint32_t)hash_name(0, name))->after - 1 : NO_NAME;
}

static _Thread_local const struct string_table *being_sorted;

static int by_name(const void *a, const void *b)
{
    struct text first = without_dot_slash(string_table_at(being_sorted, *(const uint32_t *)a));
    struct text second = without_dot_slash(string_table_at(being_sorted, *(const uint32_t *)b));
    int order = memcmp(first.start, second.start, MIN(text_length(first), text_length(second)));
    return order ? order
                 : (text_length(first) > text_length(second)) -
                       (text_length(first) < text_length(second));
}

uint32_t *string_table_sorted(const struct string_table *set)
{
    uint32_t *numbers = allocate(set->count, sizeof *numbers);
    for (uint32_t number = 0; number < set->count; number++)
        numbers[number] = number;
    being_sorted = set;
    qsort(numbers, set->count, sizeof *numbers, by_name);
    return numbers;
}

void string_table_release(struct string_table *set)
{
    release(set->text.data);
    release(set->ends.data);
    release(set->slots);
    *set = (struct string_table){0};
}
