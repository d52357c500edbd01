/* The linear relaxation is a continuous knapsack problem. A hull is convex, so its segments are
 * taken by rising slope until the tasks run out. Only the critical slope, that of the last, is
 * needed, and weighted quickselect finds it without a sort. All machines then stand at vertices,
 * where the hull is the true cost, but for at most one, the fractional machine. */
#include "relaxation.h"

enum { WORK_PER_RELAXATION = 300, WORK_PER_GROUP = 20, WORK_PER_SEGMENT = 40 };

uint128 ms_proportion(uint128 a, uint128 b, uint128 divisor)
{
    const mp_limb_t first[] = {(uint64_t)a, (uint64_t)(a >> 64)},
                    second[] = {(uint64_t)b, (uint64_t)(b >> 64)},
                    below[] = {(uint64_t)divisor, (uint64_t)(divisor >> 64)};
    mp_limb_t product[4], quotient[4] = {0}, rest[2];
    mpn_mul_n(product, first, second, 2);
    mpn_tdiv_qr(quotient, rest, 0, product, 4, below, below[1] ? 2 : 1);
    uint128 result = (uint128)quotient[1] << 64 | quotient[0];
    return quotient[2] || quotient[3] ? MOST_COST : MIN(result, MOST_COST);
}

static void add_cost(uint128 *sum, uint128 cost, uint64_t machines)
{
    uint128 product;
    bool overflows = __builtin_mul_overflow(cost, (uint128)machines, &product);
    *sum = overflows || product > MOST_COST - *sum ? MOST_COST : *sum + product;
}

/* The way from one vertex to another. The multiplier is paid with a machine's first task. */
static struct vertex slope_of(struct vertex from, struct vertex to, uint128 multiplier)
{
    struct vertex slope = difference(from, to);
    slope.cost += from.tasks == 0 ? multiplier : 0;
    return slope;
}

/* The vertex after `low`. A multiplier may put the first few that are stored above the hull. */
static const struct vertex *second_vertex(const struct groups *groups, const struct group *group,
                                          uint128 multiplier)
{
    const struct vertex *vertex =
        (const struct vertex *)groups->vertices.data + group->first_vertex;
    while (group->low == 0 && multiplier > 0 && vertex->tasks < group->high &&
           compare_slopes(slope_of((struct vertex){0}, *vertex, multiplier),
                          difference(vertex[0], vertex[1])) >= 0)
        vertex++;
    return vertex;
}

static size_t list_segments(const struct groups *groups, const struct group *group,
                            uint128 multiplier, struct segment *segments)
{
    if (group->low == group->high || group->count == 0)
        return 0;
    size_t count = 0;
    struct vertex from = vertex_at(groups, group->row, group->low);
    for (const struct vertex *to = second_vertex(groups, group, multiplier);
         from.tasks < group->high; from = *to++) {
        struct vertex slope = slope_of(from, *to, multiplier);
        segments[count++] = (struct segment){slope.cost, slope.tasks, group->count};
    }
    return count;
}

static void swap(struct segment *a, struct segment *b)
{
    struct segment kept = *a;
    *a = *b;
    *b = kept;
}

/* Finds the slope at which the segments, cheapest first, come to hold the tasks. */
static bool find_critical_slope(struct segment *segments, size_t count, uint64_t tasks,
                                struct effort *effort, struct cursor *cursor)
{
    while (count > 0) {
        struct segment pivot = segments[ms_random(effort, count)];
        struct vertex critical = {pivot.cost, pivot.tasks};
        size_t cheaper = 0, dearer = count;
        uint128 under_critical = 0, at_critical = 0;
        for (size_t i = 0; i < dearer;) {
            struct segment *segment = &segments[i];
            uint128 holds = (uint128)segment->tasks * segment->machines;
            int order = compare_slopes((struct vertex){segment->cost, segment->tasks}, critical);
            if (order < 0) {
                under_critical += holds;
                swap(&segments[i++], &segments[cheaper++]);
            } else if (order > 0) {
                swap(segment, &segments[--dearer]);
            } else {
                at_critical += holds;
                i++;
            }
        }
        if (under_critical >= tasks) {
            count = cheaper;
        } else if (under_critical + at_critical < tasks) {
            tasks -= (uint64_t)(under_critical + at_critical);
            segments += dearer;
            count -= dearer;
        } else {
            cursor->critical = critical;
            cursor->at_critical = tasks - (uint64_t)under_critical;
            return true;
        }
    }
    return false;
}

struct load ms_next_load(const struct groups *groups, const struct group *group,
                         struct cursor *cursor)
{
    struct load load = {.lower = vertex_at(groups, group->row, group->low)};
    if (group->low == group->high || group->count == 0)
        return load;
    for (const struct vertex *to = second_vertex(groups, group, cursor->multiplier);
         load.lower.tasks < group->high; load.lower = *to++) {
        struct vertex slope = slope_of(load.lower, *to, cursor->multiplier);
        int order = compare_slopes(slope, cursor->critical);
        if (order > 0)
            break;
        if (order < 0)
            continue;
        if ((uint128)slope.tasks * group->count > cursor->at_critical) {
            load.upper = *to;
            load.raised = cursor->at_critical / slope.tasks;
            load.extra = cursor->at_critical % slope.tasks;
            cursor->at_critical = 0;
            break;
        }
        cursor->at_critical -= slope.tasks * group->count;
    }
    return load;
}

/* Adds the machine that stands between two vertices. */
static void add_fractional_machine(const struct groups *groups, size_t row,
                                   struct relaxation *relaxed)
{
    struct load split = relaxed->split;
    struct vertex slope = difference(split.lower, split.upper);
    relaxed->true_cost = relaxed->hull_cost;
    add_cost(&relaxed->true_cost, vertex_at(groups, row, split.lower.tasks + split.extra).cost, 1);
    add_cost(&relaxed->hull_cost,
             split.lower.cost + ms_proportion(slope.cost, split.extra, slope.tasks), 1);
    if (split.lower.tasks == 0)
        relaxed->machines -= ONE_MACHINE - ONE_MACHINE * split.extra / slope.tasks;
}

static void add_up(const struct groups *groups, struct relaxation *relaxed)
{
    const struct group *list = groups->list.data;
    struct cursor cursor = relaxed->start;
    for (size_t i = 0; i < groups->list.length; i++) {
        struct load load = ms_next_load(groups, &list[i], &cursor);
        uint64_t split = load.extra > 0;
        add_cost(&relaxed->hull_cost, load.upper.cost, load.raised);
        add_cost(&relaxed->hull_cost, load.lower.cost, list[i].count - load.raised - split);
        relaxed->machines += ONE_MACHINE * machines_used(&list[i], load);
        if (split) {
            relaxed->split_group = i;
            relaxed->split = load;
        }
    }
    relaxed->true_cost = relaxed->hull_cost;
    if (relaxed->split.extra > 0)
        add_fractional_machine(groups, list[relaxed->split_group].row, relaxed);
}

bool ms_relax(const struct groups *groups, uint64_t tasks, uint128 multiplier,
              struct segment *segments, struct effort *effort, struct relaxation *relaxed)
{
    const struct group *list = groups->list.data;
    size_t count = 0;
    uint128 forced = 0;
    for (size_t i = 0; i < groups->list.length; i++) {
        count += list_segments(groups, &list[i], multiplier, segments + count);
        forced += (uint128)list[i].low * list[i].count;
    }
    ms_spend(effort,
             WORK_PER_RELAXATION + WORK_PER_GROUP * groups->list.length + WORK_PER_SEGMENT * count);
    *relaxed = (struct relaxation){.start = {multiplier, .critical.tasks = 1}};
    if (forced > tasks)
        return false;
    if (forced < tasks &&
        !find_critical_slope(segments, count, tasks - (uint64_t)forced, effort, &relaxed->start))
        return false;
    add_up(groups, relaxed);
    return true;
}

bool ms_relaxed_shares(const struct groups *groups, const struct relaxation *relaxed,
                       struct vector *shares)
{
    const struct group *list = groups->list.data;
    struct cursor cursor = relaxed->start;
    shares->length = 0;
    for (size_t i = 0; i < groups->list.length; i++) {
        struct load load = ms_next_load(groups, &list[i], &cursor);
        uint64_t split = load.extra > 0, rest = list[i].count - load.raised - split;
        size_t row = list[i].row;
        if (!add_share(shares, (struct share){row, load.raised, load.upper.tasks}) ||
            !add_share(shares, (struct share){row, split, load.lower.tasks + load.extra}) ||
            !add_share(shares, (struct share){row, rest, load.lower.tasks}))
            return false;
    }
    return true;
}
