/* Opens an input, and chooses the reader for its kind. */
#ifndef MAKESPAN_OPEN_H
#define MAKESPAN_OPEN_H

#include "reader.h"

#endif
