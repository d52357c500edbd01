/* A hull is convex, so the cheapest fill takes the stretches between corners by rising slope until
 * the tasks run out. Only the slope of the last is needed, and selection finds it without a sort.
 * All machines then stand at corners, where the hull is the true cost, but for at most one.
 */
#include "fill.h"

enum { WORK_PER_FILL = 300, WORK_PER_GROUP = 20, WORK_PER_STRETCH = 40 };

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

/* The way from one corner to another. The rent falls due with a machine's first task. */
static struct corner slope_of(struct corner from, struct corner to, uint128 rent)
{
    struct corner slope = difference(from, to);
    slope.cost += from.tasks == 0 ? rent : 0;
    return slope;
}

/* The corner after `low`. A rent may put the first few that are stored above the hull. */
static const struct corner *second_corner(const struct groups *groups, const struct group *group,
                                          uint128 rent)
{
    const struct corner *corner = (const struct corner *)groups->corners.data + group->first_corner;
    while (group->low == 0 && rent > 0 && corner->tasks < group->high &&
           compare_slopes(slope_of((struct corner){0}, *corner, rent),
                          difference(corner[0], corner[1])) >= 0)
        corner++;
    return corner;
}

static size_t list_stretches(const struct groups *groups, const struct group *group, uint128 rent,
                             struct stretch *stretches)
{
    if (group->low == group->high || group->count == 0)
        return 0;
    size_t count = 0;
    struct corner from = corner_at(groups, group->row, group->low);
    for (const struct corner *to = second_corner(groups, group, rent); from.tasks < group->high;
         from = *to++) {
        struct corner slope = slope_of(from, *to, rent);
        stretches[count++] = (struct stretch){slope.cost, slope.tasks, group->count};
    }
    return count;
}

static void swap(struct stretch *a, struct stretch *b)
{
    struct stretch kept = *a;
    *a = *b;
    *b = kept;
}

/* Finds the slope at which the stretches, cheapest first, come to hold the tasks. */
static bool find_edge(struct stretch *stretches, size_t count, uint64_t tasks,
                      struct effort *effort, struct cursor *cursor)
{
    while (count > 0) {
        struct stretch pivot = stretches[ms_random(effort, count)];
        struct corner edge = {pivot.cost, pivot.tasks};
        size_t cheaper = 0, dearer = count;
        uint128 under_edge = 0, at_edge = 0;
        for (size_t i = 0; i < dearer;) {
            struct stretch *stretch = &stretches[i];
            uint128 holds = (uint128)stretch->tasks * stretch->machines;
            int order = compare_slopes((struct corner){stretch->cost, stretch->tasks}, edge);
            if (order < 0) {
                under_edge += holds;
                swap(&stretches[i++], &stretches[cheaper++]);
            } else if (order > 0) {
                swap(stretch, &stretches[--dearer]);
            } else {
                at_edge += holds;
                i++;
            }
        }
        if (under_edge >= tasks) {
            count = cheaper;
        } else if (under_edge + at_edge < tasks) {
            tasks -= (uint64_t)(under_edge + at_edge);
            stretches += dearer;
            count -= dearer;
        } else {
            cursor->edge = edge;
            cursor->at_edge = tasks - (uint64_t)under_edge;
            return true;
        }
    }
    return false;
}

struct portion ms_next_portion(const struct groups *groups, const struct group *group,
                               struct cursor *cursor)
{
    struct portion portion = {.lower = corner_at(groups, group->row, group->low)};
    if (group->low == group->high || group->count == 0)
        return portion;
    for (const struct corner *to = second_corner(groups, group, cursor->rent);
         portion.lower.tasks < group->high; portion.lower = *to++) {
        struct corner slope = slope_of(portion.lower, *to, cursor->rent);
        int order = compare_slopes(slope, cursor->edge);
        if (order > 0)
            break;
        if (order < 0)
            continue;
        if ((uint128)slope.tasks * group->count > cursor->at_edge) {
            portion.upper = *to;
            portion.raised = cursor->at_edge / slope.tasks;
            portion.extra = cursor->at_edge % slope.tasks;
            cursor->at_edge = 0;
            break;
        }
        cursor->at_edge -= slope.tasks * group->count;
    }
    return portion;
}

/* Adds the one machine that stands between two corners. */
static void add_odd_machine(const struct groups *groups, size_t row, struct fill *fill)
{
    struct portion odd = fill->odd;
    struct corner slope = difference(odd.lower, odd.upper);
    fill->true_cost = fill->hull_cost;
    add_cost(&fill->true_cost, corner_at(groups, row, odd.lower.tasks + odd.extra).cost, 1);
    add_cost(&fill->hull_cost, odd.lower.cost + ms_proportion(slope.cost, odd.extra, slope.tasks),
             1);
    if (odd.lower.tasks == 0)
        fill->machines -= ONE_MACHINE - ONE_MACHINE * odd.extra / slope.tasks;
}

static void add_up(const struct groups *groups, struct fill *fill)
{
    const struct group *list = groups->list.data;
    struct cursor cursor = fill->start;
    for (size_t i = 0; i < groups->list.length; i++) {
        struct portion portion = ms_next_portion(groups, &list[i], &cursor);
        uint64_t odd = portion.extra > 0;
        add_cost(&fill->hull_cost, portion.upper.cost, portion.raised);
        add_cost(&fill->hull_cost, portion.lower.cost, list[i].count - portion.raised - odd);
        fill->machines += ONE_MACHINE * machines_used(&list[i], portion);
        if (odd) {
            fill->odd_group = i;
            fill->odd = portion;
        }
    }
    fill->true_cost = fill->hull_cost;
    if (fill->odd.extra > 0)
        add_odd_machine(groups, list[fill->odd_group].row, fill);
}

bool ms_fill_groups(const struct groups *groups, uint64_t tasks, uint128 rent,
                    struct stretch *stretches, struct effort *effort, struct fill *fill)
{
    const struct group *list = groups->list.data;
    size_t count = 0;
    uint128 forced = 0;
    for (size_t i = 0; i < groups->list.length; i++) {
        count += list_stretches(groups, &list[i], rent, stretches + count);
        forced += (uint128)list[i].low * list[i].count;
    }
    ms_spend(effort,
             WORK_PER_FILL + WORK_PER_GROUP * groups->list.length + WORK_PER_STRETCH * count);
    *fill = (struct fill){.start = {rent, .edge.tasks = 1}};
    if (forced > tasks)
        return false;
    if (forced < tasks &&
        !find_edge(stretches, count, tasks - (uint64_t)forced, effort, &fill->start))
        return false;
    add_up(groups, fill);
    return true;
}

bool ms_fill_shares(const struct groups *groups, const struct fill *fill, struct vector *shares)
{
    const struct group *list = groups->list.data;
    struct cursor cursor = fill->start;
    shares->length = 0;
    for (size_t i = 0; i < groups->list.length; i++) {
        struct portion portion = ms_next_portion(groups, &list[i], &cursor);
        uint64_t odd = portion.extra > 0, rest = list[i].count - portion.raised - odd;
        size_t row = list[i].row;
        if (!add_share(shares, (struct share){row, portion.raised, portion.upper.tasks}) ||
            !add_share(shares, (struct share){row, odd, portion.lower.tasks + portion.extra}) ||
            !add_share(shares, (struct share){row, rest, portion.lower.tasks}))
            return false;
    }
    return true;
}
