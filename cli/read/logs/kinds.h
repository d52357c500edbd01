/* The readers of the clients' logs. Each stops once the log is cut. */
#ifndef MAKESPAN_LOG_KINDS_H
#define MAKESPAN_LOG_KINDS_H

#include "log.h"
#include "read/json/json.h"

void read_curl_log(struct transfer_log *log, struct lines *lines);
void read_aria2_log(struct transfer_log *log, struct lines *lines);
void read_rclone_log(struct transfer_log *log, struct lines *lines);

/* Reads the next object of a JSON log by json_read_members(), or returns false at its end. */
bool next_log_entry(struct json_reader *reader, const char *keys, struct buffer *values,
                    size_t count);

/* The value of a number, or -1 for any other text. */
double log_number(struct text text);

/* In seconds, and never below 0. */
static inline double time_since(fixed origin, fixed time)
{
    return to_double(time - MIN(origin, time));
}

#endif
