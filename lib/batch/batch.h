#ifndef MAKESPAN_BATCH_H
#define MAKESPAN_BATCH_H

#include "problem.h"

extern const struct model ms_batch_model;

#endif
