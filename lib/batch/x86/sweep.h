/* One chunk of the recurrence, a vector of items at a time. Each lane holds the least time up to
 * its item. Batches from earlier cuts are tried in all lanes at once; then each lane in turn is
 * final, and offers its own cut to the lanes after it. A cut is kept only while its batch has
 * room, and only if the next cut costs more, which leaves a handful.
 *
 * The including file defines LANES, TARGET, the type `lanes` and its operations.
 */

TARGET static inline lanes try_earlier_cuts(struct bracket *bracket, lanes weight, lanes slowest,
                                            int64_t end_weight, int64_t end_slowest)
{
    lanes best = lanes_fill(BRACKET_NEVER);
    size_t kept = 0, cuts = bracket->cuts;
    for (size_t cut = 0; cut < cuts; cut++) {
        int64_t before = bracket->best[cut], full = bracket->full[cut],
                since = bracket->slowest[cut];
        lanes time = lanes_add(lanes_fill(before), lanes_max(lanes_fill(since), slowest));
        best = lanes_min(best, lanes_where_fits(weight, full, time));
        bracket->best[kept] = before;
        bracket->full[kept] = full;
        bracket->slowest[kept] = MAX(since, end_slowest);
        kept += full > end_weight;
    }
    bracket->cuts = kept;
    return best;
}

TARGET static inline void sweep_vector(struct bracket *bracket, const int64_t *cost,
                                       const int64_t *weight)
{
    /* span[k] is the cost of a batch from item k to each later lane. */
    lanes weights = lanes_load(weight), span[LANES], slowest = lanes_fill(0);
    int64_t after[LANES], end_slowest = 0;
#pragma GCC unroll 8
    for (int k = LANES - 1; k >= 0; k--) {
        after[k] = end_slowest;
        end_slowest = MAX(end_slowest, cost[k]);
        slowest = lanes_max(slowest, lanes_from(k, lanes_fill(cost[k]), lanes_fill(0)));
        span[k] = lanes_from(k, slowest, lanes_fill(BRACKET_NEVER));
    }

    lanes best = try_earlier_cuts(bracket, weights, slowest, weight[LANES - 1], end_slowest);
#pragma GCC unroll 8
    for (int k = 1; k < LANES; k++) {
        lanes batch = lanes_where_fits(weights, weight[k - 1] + bracket->capacity, span[k]);
        best = lanes_min(best, lanes_add(lanes_spread(best, k - 1), batch));
    }

    int64_t time[LANES + 1];
    lanes_store(time, best);
    time[LANES] = BRACKET_NEVER;
    size_t cuts = bracket->cuts;
    cuts -= cuts > 0 && bracket->best[cuts - 1] == time[0];
#pragma GCC unroll 8
    for (int k = 0; k < LANES; k++) {
        int64_t full = weight[k] + bracket->capacity;
        bracket->best[cuts] = time[k];
        bracket->full[cuts] = full;
        bracket->slowest[cuts] = after[k];
        cuts += (time[k] < time[k + 1]) & (full > weight[LANES - 1]);
    }
    bracket->cuts = cuts;
}

TARGET static inline void sweep(struct bracket *bracket, size_t items)
{
    for (size_t first = 0; first < items; first += LANES)
        sweep_vector(bracket, bracket->cost + first, bracket->weight + first);
}
