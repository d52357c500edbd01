/* An ordered pipeline. The pieces form a ring buffer. A thread takes the turn to read, fills the
 * next free piece, hands the turn on, and scans what it read. The main thread does the same
 * whenever it would have to wait. */
#include "pieces.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/processors.h"

enum {
    SHORT_RING = 4, /* stays in the cache */
    LONG_RING = 24,
    SPINS = 100000,
    MOST_HELPERS = 3,
    MOST_TOKENS = (PIECE_SIZE + LONGEST_TOKEN) / 2 + SCAN_MARGIN
};

struct piece {
    struct scan scan;
    bool ready;
    char text[SCAN_MARGIN + LONGEST_TOKEN + PIECE_SIZE + SCAN_MARGIN];
    uint32_t codes[MOST_TOKENS], ends[MOST_TOKENS];
};

struct pieces {
    struct source *source;
    scanner *scan;
    pthread_t helpers[MOST_HELPERS];
    size_t helper_count, helpers_wanted;

    pthread_mutex_t lock; /* for the fields down to `stopping`, and each piece's `ready` */
    pthread_cond_t changed;
    atomic_uint changes;
    size_t begun, taken, given_up; /* counts of pieces */
    bool reading, ended, stopping;

    /* These belong to the thread whose turn it is to read. */
    char carried[LONGEST_TOKEN], last_byte;
    size_t carried_length;

    size_t ring_size;
    struct piece ring[];
};

/* Returns false at the end of the source. An unfinished token is kept for the next piece. */
static bool fill(struct pieces *pieces, struct piece *piece)
{
    char *text = piece->text + SCAN_MARGIN;
    memset(piece->text, ' ', SCAN_MARGIN);
    text[-1] = pieces->last_byte == '\r' ? '\r' : ' ';
    memcpy(text, pieces->carried, pieces->carried_length);
    size_t count = source_read(pieces->source, text + pieces->carried_length, PIECE_SIZE);
    size_t length = pieces->carried_length + count, carried = 0;
    while (count == PIECE_SIZE && carried < LONGEST_TOKEN &&
           !is_separator(text[length - carried - 1]))
        carried++;
    if (carried == LONGEST_TOKEN)
        carried = 0;
    length -= carried;
    memcpy(pieces->carried, text + length, carried);
    pieces->carried_length = carried;
    pieces->last_byte = (text + length)[-1];
    memset(text + length, ' ', SCAN_MARGIN);
    piece->scan = (struct scan){text, length, piece->codes, piece->ends, 0, 0};
    return count == PIECE_SIZE;
}

static void announce(struct pieces *pieces)
{
    pieces->changes++;
    pthread_cond_broadcast(&pieces->changed);
}

/* Waking a thread takes longer than preparing a piece, so it first stays awake for about that long.
 */
static void await_change(struct pieces *pieces)
{
    unsigned seen = pieces->changes;
    pthread_mutex_unlock(&pieces->lock);
    for (int i = 0; i < SPINS && pieces->changes == seen; i++)
        continue;
    pthread_mutex_lock(&pieces->lock);
    if (pieces->changes == seen)
        pthread_cond_wait(&pieces->changed, &pieces->lock);
}

/* Called with the lock held. Prepares one piece if it can, and otherwise waits for a change. */
static void work_or_wait(struct pieces *pieces)
{
    if (pieces->reading || pieces->ended || pieces->begun - pieces->given_up == pieces->ring_size) {
        await_change(pieces);
        return;
    }
    struct piece *piece = &pieces->ring[pieces->begun % pieces->ring_size];
    pieces->begun++;
    pieces->reading = true;
    pthread_mutex_unlock(&pieces->lock);
    bool more = fill(pieces, piece);
    pthread_mutex_lock(&pieces->lock);
    pieces->reading = false;
    pieces->ended = !more;
    announce(pieces);
    pthread_mutex_unlock(&pieces->lock);
    pieces->scan(&piece->scan);
    pthread_mutex_lock(&pieces->lock);
    piece->ready = true;
    announce(pieces);
}

static void *help(void *object)
{
    struct pieces *pieces = object;
    pthread_mutex_lock(&pieces->lock);
    while (!pieces->stopping && !pieces->ended)
        work_or_wait(pieces);
    pthread_mutex_unlock(&pieces->lock);
    return NULL;
}

static void close_pieces(void *object)
{
    struct pieces *pieces = object;
    pthread_mutex_lock(&pieces->lock);
    pieces->stopping = true;
    announce(pieces);
    pthread_mutex_unlock(&pieces->lock);
    source_abandon(pieces->source);
    for (size_t i = 0; i < pieces->helper_count; i++)
        pthread_join(pieces->helpers[i], NULL);
    pthread_cond_destroy(&pieces->changed);
    pthread_mutex_destroy(&pieces->lock);
    release(pieces);
}

struct pieces *pieces_open(struct source *source, size_t threads, bool reads_far)
{
    threads = threads > 0 ? threads : count_processors("/proc/self/cgroup", "/sys/fs/cgroup");
    size_t ring_size = threads == 1 ? 1 : reads_far ? LONG_RING : SHORT_RING;
    struct pieces *pieces = allocate(1, sizeof *pieces + ring_size * sizeof *pieces->ring);
    pieces->ring_size = ring_size;
    pieces->source = source;
    pieces->scan = choose_scanner();
    pieces->helpers_wanted = MIN(threads - 1, MOST_HELPERS);
    pthread_mutex_init(&pieces->lock, NULL);
    pthread_cond_init(&pieces->changed, NULL);
    defer(close_pieces, pieces);
    return pieces;
}

const struct scan *pieces_next(struct pieces *pieces)
{
    pthread_mutex_lock(&pieces->lock);
    pieces->given_up = pieces->taken;
    announce(pieces);
    struct piece *piece = &pieces->ring[pieces->taken % pieces->ring_size];
    while (!piece->ready && !(pieces->ended && pieces->taken == pieces->begun))
        work_or_wait(pieces);
    bool found = piece->ready, starts_helpers = found && pieces->taken == 0 && !pieces->ended;
    piece->ready = false;
    pieces->taken += found;
    pthread_mutex_unlock(&pieces->lock);

    /* If a thread cannot be had, the others do its work. */
    while (starts_helpers && pieces->helper_count < pieces->helpers_wanted &&
           pthread_create(&pieces->helpers[pieces->helper_count], NULL, help, pieces) == 0)
        pieces->helper_count++;
    return found ? &piece->scan : NULL;
}
