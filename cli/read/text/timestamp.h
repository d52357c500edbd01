/* Dates with a time of day, as programs log them. */
#ifndef MAKESPAN_TIMESTAMP_H
#define MAKESPAN_TIMESTAMP_H

#include "base/number.h"

/* Removes 2024-03-01T09:30:00.25+01:00 from the front of the text, and gives its seconds since
 * 1970. The date may have slashes, and a space may follow it. The fraction and the zone are
 * optional. Returns false for anything else. */
bool take_timestamp(struct text *text, fixed *seconds);

#endif
