#ifndef MAKESPAN_CHECK_SPLIT_QUALITY_H
#define MAKESPAN_CHECK_SPLIT_QUALITY_H

#include "workshop.h"

/* With the verdict's makespan set, for a valid plan on `used` machines, tests what is stated of how
 * good it is. `rival` is the makespan of another plan on those machines. */
bool ms_judge_split(const struct workshop *shop, size_t used, const mpq_t rival);

#endif
