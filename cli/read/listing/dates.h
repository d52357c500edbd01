/* The dates in a listing. Only their extent matters, as it shows where the size ends and the name
 * begins. Each function removes one from the front of the line, or returns false. */
#ifndef MAKESPAN_DATES_H
#define MAKESPAN_DATES_H

#include "base/unicode.h"

/* 2024-03-01, 2024/03/01 or 01.03.2024 */
bool skip_day(struct text *line);

/* Such a day, then a time, and perhaps a zone. */
bool skip_timestamp(struct text *line);

/* Any date that ls prints, in any language. */
bool skip_date(struct text *line);

#endif
