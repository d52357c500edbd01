/* The sweep in two lanes, which every ARM64 processor has. */
#include "batch/chunk.h"

#ifdef __aarch64__
#include <arm_neon.h>

#define TARGET
enum { LANES = 2 };
typedef int64x2_t lanes;

#define lanes_load vld1q_s64
#define lanes_store vst1q_s64
#define lanes_repeat vld1q_dup_s64
#define lanes_add vaddq_s64
#define lanes_spread(values, lane) vdupq_laneq_s64(values, 0)

static inline lanes lanes_min(lanes a, lanes b)
{
    return vbslq_s64(vcltq_s64(a, b), a, b);
}

static inline lanes lanes_max(lanes a, lanes b)
{
    return vbslq_s64(vcgtq_s64(a, b), a, b);
}

static inline lanes lanes_from(size_t lane, lanes values)
{
    return lane == 0 ? values : vsetq_lane_s64(0, values, 0);
}

static inline lanes lanes_min_where(lanes weight, lanes needed, lanes best, lanes time)
{
    return vbslq_s64(vandq_u64(vcgeq_s64(weight, needed), vcltq_s64(time, best)), time, best);
}

#include "batch/sweep.h"

void ms_sweep_neon(struct chunk *chunk)
{
    sweep(chunk);
}
#endif
