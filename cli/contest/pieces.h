/* A source as scanned pieces, in order. Other threads read and scan ahead. The pieces are the same
 * for any number of threads, so nothing that is made from them depends on it. */
#ifndef MAKESPAN_PIECES_H
#define MAKESPAN_PIECES_H

#include "read/text/source.h"
#include "scan.h"

#ifndef PIECE_BITS
#define PIECE_BITS 16
#endif

/* No token is split between pieces, unless it is longer than LONGEST_TOKEN. */
enum { PIECE_SIZE = 1 << PIECE_BITS, LONGEST_TOKEN = 400 };

struct pieces;

/* `threads` is the most to use, this one included; 0 means all processors. `reads_far` suits a
 * caller that stops for long between pieces, and lets the others read on meanwhile. */
struct pieces *pieces_open(struct source *source, size_t threads, bool reads_far);

/* Gives up the piece before. Returns NULL once the source has ended, or failed. */
const struct scan *pieces_next(struct pieces *pieces);

#endif
