/* The ants of one piece, solved by the thread that scanned them, as if none came before. */
#ifndef MAKESPAN_SEGMENT_H
#define MAKESPAN_SEGMENT_H

#include "statements.h"

/* What a thread must know to solve some of a queue's ants. */
struct ant_queue {
    uint64_t capacity, length;
    makespan_detail detail;
    struct field row[ROW_FIELDS];
};

enum segment_state {
    SEGMENT_UNSOLVED,
    SEGMENT_FAILED, /* not all its rows are plain ants, or the library refused them */
    SEGMENT_SOLVED,
    SEGMENT_JOINED /* early enough to have paid */
};

struct segment {
    const uint32_t *codes;
    size_t rows;
    enum segment_state state;
    makespan_problem *problem; /* kept from piece to piece; its holder frees it */
    makespan_detail detail;
};

/* Any thread may call this. */
void segment_solve(struct segment *segment, const struct ant_queue *queue);

/* Adds the rows, which must be plain ants, to the problem. Those that cannot be joined are solved
 * in turn. */
void segment_add(struct segment *segment, const struct ant_queue *queue, makespan_problem *problem,
                 struct place place);

#endif
