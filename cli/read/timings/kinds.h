/* The reader of each kind of timings. Those that recognise a kind leave the lines at their start.
 */
#ifndef MAKESPAN_TIMINGS_KINDS_H
#define MAKESPAN_TIMINGS_KINDS_H

#include "timings.h"

enum timings_kind recognise_json(struct lines *lines);
void read_json_timings(struct timings *timings);

bool is_runtime_log(struct lines *lines);
void read_runtime_log(struct timings *timings);

void read_junit(struct timings *timings);

/* Passes on an entry whose time is still text. */
void give_timing(struct timings *timings, struct text name, struct text time, struct place place);

#endif
