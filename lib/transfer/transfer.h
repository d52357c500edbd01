#ifndef MAKESPAN_TRANSFER_H
#define MAKESPAN_TRANSFER_H

#include "problem.h"

extern const struct model ms_transfer_model;

#endif
