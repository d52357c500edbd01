/* The lower convex hull of a machine's cost, found without a look at each number of tasks.
 *
 * Above the billing minimum, n tasks are paid for as startup + n * task_time + waste, where the
 * waste is the rest of the last step. Only the waste is not linear. So from either end of a range,
 * the hull runs through just those n whose waste is less than all before. One more task changes the
 * waste by a fixed amount modulo the step, and Euclid's algorithm gives the shortest stride that
 * lowers it. Each stride is repeated until the waste has at least halved.
 */
#include "hull.h"

enum { MOST_RECORDS = 65 };

/* So many tasks change the waste by so much. */
struct stride {
    uint64_t tasks, change;
};

/* Lists the distances, from 0 up to `room`, at which the falling waste has a vertex. Each task
 * lowers it by `drop`, modulo the step. Returns how many there are. */
static size_t find_records(uint64_t waste, uint64_t drop, uint64_t step, uint64_t room,
                           uint64_t distances[static MOST_RECORDS])
{
    struct stride down = {1, drop}, up = {0, step};
    size_t count = 1;
    distances[0] = 0;
    while (waste > 0 && down.change > 0 && down.tasks <= room) {
        if (down.change <= waste) {
            uint64_t times = MIN(waste / down.change, room / down.tasks);
            waste -= times * down.change;
            room -= times * down.tasks;
            distances[count] = distances[count - 1] + times * down.tasks;
            count++;
        } else if (up.change > down.change) {
            uint64_t times = (up.change - 1) / down.change;
            up = (struct stride){up.tasks + times * down.tasks, up.change - times * down.change};
        } else {
            uint64_t times =
                MIN(down.change / up.change, (down.change - waste - 1) / up.change + 1);
            down = (struct stride){down.tasks + times * up.tasks, down.change - times * up.change};
        }
    }
    return count;
}

static uint64_t waste_at(const struct groups *groups, size_t row, uint64_t tasks)
{
    return (uint64_t)(paid_for(groups, row, tasks) - finish_of(&groups->machines[row], tasks));
}

uint64_t ms_tasks_paid(const struct groups *groups, size_t row, uint128 paid, uint64_t most)
{
    struct billing billing = groups->billing;
    if (paid < billing.minimum || paid == 0)
        return 0;
    return tasks_by(&groups->machines[row], paid - (billing.step ? paid % billing.step : 0), most);
}

/* Extends the hull to the right, and drops the vertices that then lie on or above it. */
static void add_vertex(struct groups *groups, const struct group *group, uint64_t tasks)
{
    struct vertex *vertices = (struct vertex *)groups->vertices.data + group->first_vertex;
    size_t count = groups->vertices.length - group->first_vertex;
    if (tasks <= (count > 0 ? vertices[count - 1].tasks : group->low))
        return;
    struct vertex next = vertex_at(groups, group->row, tasks);
    for (; count > 0; count--) {
        struct vertex last = vertices[count - 1];
        struct vertex before =
            count > 1 ? vertices[count - 2] : vertex_at(groups, group->row, group->low);
        if (compare_slopes(difference(before, last), difference(last, next)) < 0)
            break;
    }
    vertices[count] = next;
    groups->vertices.length = group->first_vertex + count + 1;
}

/* Adds the vertices from `first` tasks on, which all cost more than the minimum. A hull that begins
 * at no tasks and no cost passes under all of those where the waste is still falling. */
static void add_stepped_vertices(struct groups *groups, const struct group *group, uint64_t first)
{
    uint64_t step = MAX(groups->billing.step, 1), room = group->high - first;
    uint64_t drop = groups->machines[group->row].task_time % step, distances[MOST_RECORDS];
    size_t count = group->low == 0 ? 0
                                   : find_records(waste_at(groups, group->row, first), drop, step,
                                                  room, distances);
    for (size_t i = 0; i < count; i++)
        add_vertex(groups, group, first + distances[i]);
    count = find_records(waste_at(groups, group->row, group->high), drop ? step - drop : 0, step,
                         room, distances);
    while (count-- > 0)
        add_vertex(groups, group, group->high - distances[count]);
}

bool ms_find_vertices(struct groups *groups, struct group *group)
{
    if (!ms_reserve(&groups->vertices, 2 * MOST_RECORDS + 1, sizeof(struct vertex)))
        return false;
    group->first_vertex = groups->vertices.length;
    uint64_t at_minimum = ms_tasks_paid(groups, group->row, groups->billing.minimum, group->high);
    add_vertex(groups, group, at_minimum);
    if (at_minimum < group->high)
        add_stepped_vertices(groups, group, MAX(at_minimum + 1, group->low));
    return true;
}
