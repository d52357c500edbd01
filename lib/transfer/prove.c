/* Proves an order the best, by branch and bound.
 *
 * Orders are built a file at a time. Equal files are alike, and the first files all start at once,
 * so among those only one arrangement is tried. A beginning is dropped if its outlook is behind the
 * best order by more than a sketch can be wrong. Each whole order that is left is timed exactly.
 */
#include <stdlib.h>
#include <string.h>

#include "choice.h"

enum { FILES_OF_WORK_PER_STEP = 3 };

struct step {
    struct sketch *sketch; /* before this step's file starts */
    int64_t unstarted;     /* the ticks alone of it and all later files */
    size_t next;           /* the next of `files` to try here */
};

struct proof {
    struct choice *choice;
    size_t count, depth;
    struct keyed files[MOST_FILES_TO_PROVE], order[MOST_FILES_TO_PROVE];
    bool is_started[MOST_FILES_TO_PROVE], is_like_last[MOST_FILES_TO_PROVE];
    struct step steps[MOST_FILES_TO_PROVE + 1];
};

static bool are_alike(const struct file *a, const struct file *b)
{
    return a->size == b->size && a->billionths == b->billionths && a->share_left == b->share_left;
}

struct proof *ms_proof_new(struct choice *choice)
{
    const struct file *rows = choice->problem->rows.data;
    struct proof *proof = calloc(1, sizeof *proof);
    if (!proof)
        return NULL;
    struct keyed *files = proof->files;
    proof->choice = choice;
    proof->count = choice->best->count;
    memcpy(files, choice->best->files, proof->count * sizeof *files);
    bool made = ms_sort(files, proof->count);
    for (size_t i = 0; i < proof->count; i++) {
        proof->is_like_last[i] =
            i > 0 && are_alike(&rows[files[i].index], &rows[files[i - 1].index]);
        proof->steps[0].unstarted += (int64_t)files[i].key;
    }
    for (size_t i = 0; i <= proof->count && made; i++) {
        proof->steps[i].sketch = ms_sketch_new(&choice->ticks);
        made = proof->steps[i].sketch;
    }
    if (made)
        return proof;
    ms_proof_free(proof);
    return NULL;
}

void ms_proof_free(struct proof *proof)
{
    for (size_t i = 0; proof && i <= proof->count; i++)
        free(proof->steps[i].sketch);
    free(proof);
}

/* Moves the step on to a file that may start, and returns false if there is none. */
static bool find_next(const struct proof *proof, struct step *step)
{
    for (; step->next < proof->count; step->next++) {
        size_t file = step->next;
        if (!proof->is_started[file] && (!proof->is_like_last[file] || proof->is_started[file - 1]))
            return true;
    }
    return false;
}

/* Starts the step's next file, and returns a time before which no order that begins so can end. */
static int64_t start_next(struct proof *proof, struct step *step)
{
    const struct keyed *file = &proof->files[step->next++];
    size_t later = proof->count - proof->depth - 1;
    proof->order[proof->depth] = *file;
    ms_sketch_copy(step[1].sketch, step->sketch);
    ms_sketch_start(step[1].sketch, file, 1);
    step[1].unstarted = step->unstarted - (int64_t)file->key;
    step[1].next = proof->depth + 1 < proof->choice->ticks.slots ? step->next : 0;
    return later > 0 ? ms_sketch_outlook(step[1].sketch, later, step[1].unstarted)
                     : ms_sketch_finish(step[1].sketch);
}

bool ms_prove(struct proof *proof, uint64_t work)
{
    struct choice *choice = proof->choice;
    struct queue order = {proof->order, proof->count, choice->ticks.slots, 0};
    int64_t error = ms_ticks_error(&choice->ticks, proof->count);
    int64_t best = ms_sketch_queue(choice->sketch, choice->best);
    uint64_t end = choice->effort.work + work;
    while (choice->effort.work < end &&
           ms_spend(&choice->effort, FILES_OF_WORK_PER_STEP * choice->ticks.work_per_file)) {
        struct step *step = &proof->steps[proof->depth];
        if (!find_next(proof, step)) {
            if (proof->depth == 0)
                return true;
            proof->is_started[proof->steps[--proof->depth].next - 1] = false;
            continue;
        }
        int64_t outlook = start_next(proof, step);
        if ((outlook - best) / 2 > error)
            continue;
        if (proof->depth + 1 < proof->count) {
            proof->is_started[step->next - 1] = true;
            proof->depth++;
        } else if (ms_offer(choice, &order)) {
            best = outlook;
        }
    }
    return false;
}
