/* An ordered pipeline. A thread takes the turn to read, fills a piece, hands the turn on, and then
 * scans and solves what it read. The main thread does the same whenever it would have to wait. Each
 * thread has its own pieces, so that they stay in its cache.
 *
 * Solving a segment that cannot be joined is wasted work. So after each such segment, solving ahead
 * pauses, with exponential backoff.
 */
#include "pieces.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    USUAL_DEPTH = 4, /* pieces for each thread */
    FAR_DEPTH = 24,  /* for all the helpers together */
    MOST_PIECES = MOST_THREADS * USUAL_DEPTH + FAR_DEPTH,
    LONGEST_PAUSE = 1024, /* pieces */
    SPINS = 100000,
    MOST_TOKENS = (PIECE_SIZE + LONGEST_TOKEN) / 2 + SCAN_MARGIN
};

struct piece {
    struct scan scan;
    struct segment segment;
    bool in_use;
    char text[SCAN_MARGIN + LONGEST_TOKEN + PIECE_SIZE + SCAN_MARGIN];
    uint32_t codes[MOST_TOKENS], ends[MOST_TOKENS];
};

struct worker {
    struct pieces *pieces;
    pthread_t thread;
    struct piece *own, *own_end;
};

struct pieces {
    struct supply supply;
    struct worker workers[MOST_THREADS]; /* the main thread is the first */
    size_t threads, started;
    struct piece *current;

    pthread_mutex_t lock; /* for the fields below, and each piece's `in_use` */
    pthread_cond_t changed;
    atomic_uint changes;
    bool reading, ended, stopping;
    size_t begun, scanned, taken;     /* counts of pieces */
    uint64_t tokens;                  /* in those that are scanned */
    struct piece *ready[MOST_PIECES]; /* a ring buffer, by each piece's number */
    struct ant_queue queue;
    size_t solves_from, pause; /* in pieces */

    struct piece pool[];
};

static void lock(struct pieces *pieces)
{
    for (int i = 0; i < SPINS; i++)
        if (pthread_mutex_trylock(&pieces->lock) == 0)
            return;
    pthread_mutex_lock(&pieces->lock);
}

static void announce(struct pieces *pieces)
{
    pieces->changes++;
    pthread_cond_broadcast(&pieces->changed);
}

/* Waking a thread takes longer than preparing a piece, so it first spins for about that long. */
static void await_change(struct pieces *pieces)
{
    unsigned seen = pieces->changes;
    pthread_mutex_unlock(&pieces->lock);
    for (int i = 0; i < SPINS && pieces->changes == seen; i++)
        continue;
    lock(pieces);
    if (pieces->changes == seen)
        pthread_cond_wait(&pieces->changed, &pieces->lock);
}

/* The next three are called with the lock held, and let go of it while they work. */
static void read_piece(struct pieces *pieces, struct piece *piece)
{
    char *text = piece->text + SCAN_MARGIN;
    piece->scan = (struct scan){.text = text, .codes = piece->codes, .ends = piece->ends};
    pieces->reading = true;
    pthread_mutex_unlock(&pieces->lock);
    bool more = pieces->supply.read(pieces->supply.object, text, &piece->scan.length);
    lock(pieces);
    pieces->reading = false;
    pieces->ended = !more;
    announce(pieces);
}

/* Only the pieces before can tell whether its first token begins a row. */
static void scan_piece(struct pieces *pieces, struct piece *piece, size_t number)
{
    pthread_mutex_unlock(&pieces->lock);
    pieces->supply.scan(&piece->scan);
    lock(pieces);
    while (pieces->scanned < number)
        await_change(pieces);
    size_t first =
        MIN((pieces->tokens - pieces->supply.header_tokens) % ROW_FIELDS, piece->scan.tokens);
    piece->segment.codes = piece->codes + first;
    piece->segment.rows = (piece->scan.tokens - first) / ROW_FIELDS;
    piece->segment.state = SEGMENT_UNSOLVED;
    pieces->tokens += piece->scan.tokens;
    pieces->scanned++;
    announce(pieces);
}

static void solve_piece(struct pieces *pieces, struct piece *piece)
{
    struct ant_queue queue = pieces->queue;
    pthread_mutex_unlock(&pieces->lock);
    segment_solve(&piece->segment, &queue);
    lock(pieces);
}

/* Called with the lock held. Prepares one piece if it can, and otherwise waits for a change. */
static void work_or_wait(struct worker *worker)
{
    struct pieces *pieces = worker->pieces;
    struct piece *piece = worker->own;
    while (piece < worker->own_end && piece->in_use)
        piece++;
    if (pieces->reading || pieces->ended || piece == worker->own_end) {
        await_change(pieces);
        return;
    }
    size_t number = pieces->begun++;
    piece->in_use = true;
    read_piece(pieces, piece);
    scan_piece(pieces, piece, number);
    if (number >= pieces->solves_from)
        solve_piece(pieces, piece);
    pieces->ready[number % MOST_PIECES] = piece;
    announce(pieces);
}

static void *help(void *object)
{
    struct worker *worker = object;
    struct pieces *pieces = worker->pieces;
    lock(pieces);
    while (!pieces->stopping && !pieces->ended)
        work_or_wait(worker);
    pthread_mutex_unlock(&pieces->lock);
    return NULL;
}

/* If a thread cannot be had, the others do its work. */
static void start_helpers(struct pieces *pieces)
{
    for (; pieces->started < pieces->threads; pieces->started++) {
        struct worker *worker = &pieces->workers[pieces->started];
        if (pthread_create(&worker->thread, NULL, help, worker) != 0)
            return;
    }
}

static void close_pieces(void *object)
{
    struct pieces *pieces = object;
    lock(pieces);
    pieces->stopping = true;
    announce(pieces);
    pthread_mutex_unlock(&pieces->lock);
    for (size_t i = 1; i < pieces->started; i++)
        pthread_join(pieces->workers[i].thread, NULL);
    for (struct piece *piece = pieces->pool; piece < pieces->workers[pieces->started - 1].own_end;
         piece++)
        makespan_problem_free(piece->segment.problem);
    pthread_cond_destroy(&pieces->changed);
    pthread_mutex_destroy(&pieces->lock);
    release(pieces);
}

struct pieces *pieces_open(struct supply supply, size_t threads)
{
    size_t helpers = MIN(threads, MOST_THREADS) - 1, own = helpers > 0 ? USUAL_DEPTH : 1;
    size_t depth = supply.reads_far ? FAR_DEPTH / MAX(helpers, 1) : USUAL_DEPTH;
    struct pieces *pieces =
        allocate(1, sizeof *pieces + (own + helpers * depth) * sizeof *pieces->pool);
    pieces->supply = supply;
    pieces->threads = 1 + helpers;
    pieces->started = 1;
    pieces->solves_from = SIZE_MAX;
    for (size_t i = 0, first = 0; i <= helpers; first = own + i++ * depth)
        pieces->workers[i] = (struct worker){.pieces = pieces,
                                             .own = pieces->pool + first,
                                             .own_end = pieces->pool + own + i * depth};
    pthread_mutex_init(&pieces->lock, NULL);
    pthread_cond_init(&pieces->changed, NULL);
    defer(close_pieces, pieces);
    return pieces;
}

static void give_up(struct pieces *pieces, struct piece *piece)
{
    piece->in_use = false;
    if (piece->segment.state == SEGMENT_JOINED) {
        pieces->pause /= 2;
    } else if (piece->segment.state != SEGMENT_UNSOLVED) {
        pieces->solves_from = pieces->begun + pieces->pause;
        pieces->pause = MIN(2 * pieces->pause + 1, LONGEST_PAUSE);
    }
}

const struct scan *pieces_next(struct pieces *pieces)
{
    lock(pieces);
    if (pieces->current)
        give_up(pieces, pieces->current);
    announce(pieces);
    struct piece **next = &pieces->ready[pieces->taken % MOST_PIECES];
    while (!*next && !(pieces->ended && pieces->taken == pieces->begun))
        work_or_wait(pieces->workers);
    bool is_first_of_many = pieces->taken == 0 && !pieces->ended;
    pieces->current = *next;
    pieces->taken += *next != NULL;
    *next = NULL;
    pthread_mutex_unlock(&pieces->lock);
    if (is_first_of_many)
        start_helpers(pieces);
    return pieces->current ? &pieces->current->scan : NULL;
}

void pieces_solve_ahead(struct pieces *pieces, const struct ant_queue *queue)
{
    lock(pieces);
    pieces->queue = *queue;
    pieces->solves_from = pieces->threads > 1 ? pieces->begun : SIZE_MAX;
    pthread_mutex_unlock(&pieces->lock);
}

struct segment *pieces_segment(const struct pieces *pieces)
{
    return &pieces->current->segment;
}
