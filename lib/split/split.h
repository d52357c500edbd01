#ifndef MAKESPAN_SPLIT_H
#define MAKESPAN_SPLIT_H

#include "problem.h"

extern const struct model ms_split_model;

#endif
