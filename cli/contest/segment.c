/* The command's part of rank convergence; see makespan_join(). A segment has a checkpoint each time
 * that its rows double. The whole problem is given the same rows until it meets one of those. */
#include "segment.h"

#include "bulk.h"

enum { FIRST_CHECKPOINT = 128 };

static bool is_checkpoint(size_t done)
{
    return (done & (done - 1)) == 0;
}

/* Gives the problem the next block of the segment's rows, and moves `done` past it. */
static makespan_error add_block(const struct segment *segment, size_t *done,
                                const struct ant_queue *queue, makespan_problem *problem)
{
    struct bulk block;
    size_t rows = MIN(MIN(MAX(*done, FIRST_CHECKPOINT), BLOCK_ROWS), segment->rows - *done);
    if (!convert_counts(&block, segment->codes + ROW_FIELDS * *done, rows, queue->row))
        return MAKESPAN_ERROR_INVALID;
    *done += rows;
    return makespan_add_items(problem, rows, block.column[0], block.column[1], NULL);
}

static bool pose(struct segment *segment, const struct ant_queue *queue)
{
    if (!segment->problem || segment->detail != queue->detail) {
        makespan_problem_free(segment->problem);
        segment->problem = makespan_problem_new(MAKESPAN_BATCH, queue->detail);
        segment->detail = queue->detail;
    }
    if (!segment->problem)
        return false;
    makespan_problem_clear(segment->problem);
    return makespan_set(segment->problem, MAKESPAN_OPT_CAPACITY, queue->capacity) == MAKESPAN_OK &&
           makespan_set(segment->problem, MAKESPAN_OPT_LENGTH, queue->length) == MAKESPAN_OK;
}

void segment_solve(struct segment *segment, const struct ant_queue *queue)
{
    segment->state = SEGMENT_FAILED;
    if (!pose(segment, queue))
        return;
    for (size_t done = 0; done < segment->rows;) {
        if (add_block(segment, &done, queue, segment->problem))
            return;
        if (is_checkpoint(done))
            makespan_checkpoint(segment->problem);
    }
    segment->state = SEGMENT_SOLVED;
}

void segment_add(struct segment *segment, const struct ant_queue *queue, makespan_problem *problem,
                 struct place place)
{
    for (size_t done = 0; done < segment->rows;) {
        require_success(add_block(segment, &done, queue, problem), problem, place);
        if (segment->state == SEGMENT_SOLVED && is_checkpoint(done) &&
            makespan_join(problem, segment->problem, done)) {
            segment->state = done < segment->rows / 2 ? SEGMENT_JOINED : SEGMENT_SOLVED;
            return;
        }
    }
}
