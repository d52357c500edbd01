/* An input as scanned pieces, in order. Other threads read, scan and solve ahead. The pieces are
 * the same for any number of threads, so nothing that is made from them depends on it. */
#ifndef MAKESPAN_PIECES_H
#define MAKESPAN_PIECES_H

#include "scan.h"
#include "segment.h"

#ifndef PIECE_BITS
#define PIECE_BITS 16
#endif

/* No token is split between pieces, unless it is longer than LONGEST_TOKEN. */
enum { PIECE_SIZE = 1 << PIECE_BITS, LONGEST_TOKEN = 400 };

enum { MOST_THREADS = 16 };

struct supply {
    /* Stores the next piece's bytes and their length, and returns false if it is the last. There is
     * room for PIECE_SIZE + LONGEST_TOKEN bytes, with a SCAN_MARGIN on each side. The threads call
     * it in turn. */
    bool (*read)(void *object, char *text, size_t *length);
    void *object;
    scanner *scan;
    size_t header_tokens; /* before the first row */
    bool reads_far;       /* the user stops for long between pieces, so others read on meanwhile */
};

struct pieces;

/* `threads` is the most to use, this one included. */
struct pieces *pieces_open(struct supply supply, size_t threads);

/* Gives up the piece before. Returns NULL once the input has ended, or failed. */
const struct scan *pieces_next(struct pieces *pieces);

/* From now on, the threads take the rows for this queue's ants, and solve them too. */
void pieces_solve_ahead(struct pieces *pieces, const struct ant_queue *queue);

/* The whole rows of the current piece. */
struct segment *pieces_segment(const struct pieces *pieces);

#endif
