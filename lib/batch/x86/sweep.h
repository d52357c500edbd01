/* One chunk of the recurrence, a vector of items at a time, with no branch for an item. Each lane
 * holds the least time up to its item. Batches from earlier cuts are tried in all lanes at once.
 * Then each lane in turn is final, and offers its own cut to the lanes after it.
 *
 * The including file defines LANES, TARGET, the type `lanes` and its operations.
 */

/* Tries the LANES cuts before `item`, and raises `slowest` to cover the items after the first. */
TARGET static inline lanes try_cuts(const struct bracket *bracket, size_t item, lanes needed,
                                    lanes *slowest, lanes best)
{
#pragma GCC unroll 8
    for (size_t back = 1; back <= LANES; back++) {
        lanes time = lanes_add(lanes_fill(bracket->best[item - back]), *slowest);
        best = lanes_min_where(lanes_fill(bracket->weight[item - back]), needed, best, time);
        *slowest = lanes_max(*slowest, lanes_fill(bracket->cost[item - back]));
    }
    return best;
}

TARGET static inline void sweep(struct bracket *bracket, size_t end)
{
    const lanes never = lanes_fill(BRACKET_NEVER), zero = lanes_fill(0);
    const int64_t capacity = bracket->capacity;
    for (size_t item = BRACKET_HISTORY; item < end; item += LANES) {
        /* A lane's batch must start where the weight so far is at least `needed`. span[k] is the
         * cost of the batch from item k to each lane that it can reach. */
        lanes needed = lanes_add(lanes_load(bracket->weight + item), lanes_fill(-capacity));
        lanes span[LANES], slowest = zero;
#pragma GCC unroll 8
        for (size_t k = LANES; k-- > 0;) {
            slowest = lanes_max(slowest, lanes_from(k, lanes_fill(bracket->cost[item + k]), zero));
            span[k] = lanes_min_where(lanes_fill(bracket->weight[item + k - 1]), needed, never,
                                      lanes_from(k, slowest, never));
        }

        /* Only the nearest cuts have to wait for the vector before. */
        lanes best = try_cuts(bracket, item, needed, &slowest, never), farther = never;
        for (size_t from = item - LANES;
             bracket->weight[from - 1] + capacity >= bracket->weight[item]; from -= LANES)
            farther = try_cuts(bracket, from, needed, &slowest, farther);
        best = lanes_min(best, farther);

        /* Two cuts at a time halve the chain of waits. The second is not final yet, but all that it
         * lacks is a batch of item k alone, which the first cut tries for it. */
#pragma GCC unroll 4
        for (size_t k = 1; k < LANES; k += 2) {
            lanes first = span[k], second = never;
            if (k + 1 < LANES) {
                second = lanes_add(lanes_spread(best, k), span[k + 1]);
                first =
                    lanes_min(first, lanes_add(lanes_fill(bracket->cost[item + k]), span[k + 1]));
            }
            best = lanes_min(lanes_min(best, second), lanes_add(lanes_spread(best, k - 1), first));
        }
        lanes_store(bracket->best + item, best);
    }
}
