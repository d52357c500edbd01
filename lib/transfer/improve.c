/* A local search. It swaps or moves files at random, and keeps a change unless the sketch ends
 * later.
 *
 * The end of the queue matters most, and a change there needs only the end sketched again. So the
 * work is shared evenly between the whole queue, its last half, its last quarter, and so on.
 */
#include <stdlib.h>
#include <string.h>

#include "choice.h"

struct change {
    size_t from, to;
    bool swaps;
};

static void apply(struct keyed *files, struct change change)
{
    struct keyed moved = files[change.from];
    if (change.swaps)
        files[change.from] = files[change.to];
    else if (change.from < change.to)
        memmove(files + change.from, files + change.from + 1,
                (change.to - change.from) * sizeof *files);
    else
        memmove(files + change.to + 1, files + change.to,
                (change.from - change.to) * sizeof *files);
    files[change.to] = moved;
}

static int64_t score(struct choice *choice, size_t tail)
{
    ms_sketch_copy(choice->sketch, choice->saved);
    ms_sketch_start(choice->sketch, choice->trial.files + choice->trial.count - tail, tail);
    ms_spend(&choice->effort, (tail + choice->ticks.slots) * choice->ticks.work_per_file);
    return ms_sketch_finish(choice->sketch);
}

static int64_t improve_tail(struct choice *choice, size_t tail, uint64_t work)
{
    struct effort *effort = &choice->effort;
    struct keyed *files = choice->trial.files + choice->trial.count - tail;
    uint64_t end = effort->work + work;
    int64_t least = score(choice, tail);
    while (effort->work < end && ms_spend(effort, choice->ticks.work_per_file)) {
        struct change change;
        change.from = ms_random(effort, tail);
        change.to = ms_random(effort, tail);
        change.swaps = ms_random(effort, 2);
        if (files[change.from].key == files[change.to].key)
            continue;
        apply(files, change);
        int64_t time = score(choice, tail);
        if (time <= least)
            least = time;
        else
            apply(files, (struct change){change.to, change.from, change.swaps});
    }
    return least;
}

void ms_improve_order(struct choice *choice, uint64_t work)
{
    struct queue *trial = &choice->trial;
    memcpy(trial->files, choice->best->files, trial->count * sizeof *trial->files);
    int64_t before = ms_sketch_queue(choice->sketch, trial), after = before;
    size_t levels = 1;
    for (size_t tail = trial->count; tail / 2 > trial->slots; tail /= 2)
        levels++;
    ms_sketch_reset(choice->saved);
    for (size_t level = 0; level < levels; level++) {
        size_t tail = trial->count >> level;
        after = improve_tail(choice, tail, work / levels);
        ms_sketch_start(choice->saved, trial->files + trial->count - tail, tail - tail / 2);
    }
    if (after <= before && !ms_is_spent(&choice->effort))
        ms_offer(choice, trial);
}
