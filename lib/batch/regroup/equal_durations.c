/* With equal durations and no padding, 1|p-batch, s_j, p_j = p|Cmax is bin packing. */
#include <stdlib.h>

#include "methods.h"
#include "pack/fewest_bins.h"

static struct wide time_of(const struct instance *instance, uint32_t batches)
{
    struct wide time;
    mpn_mul_1(time.limb, instance->cost[0].limb, WIDE_LIMBS, batches);
    return time;
}

bool ms_pack_as_bins(struct instance *instance, struct effort *effort)
{
    struct bin_packing packing = {
        .size = instance->weight,
        .count = instance->count,
        .capacity = instance->capacity,
        .max_items = instance->rules->max_items,
        .bin_of = ms_new_array(instance->count, sizeof *packing.bin_of),
    };
    bool done = packing.bin_of && ms_fewest_bins(&packing, effort);
    struct wide time = time_of(instance, packing.bins), bound = time_of(instance, packing.bound);
    if (done && wide_less(&time, &instance->time))
        adopt(instance, packing.bin_of, &time);
    if (done && wide_less(&instance->bound, &bound))
        instance->bound = bound;
    free(packing.bin_of);
    return done;
}
