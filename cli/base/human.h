/* Numbers as short phrases, returned by value. Those made from doubles are for display only. */
#ifndef MAKESPAN_HUMAN_H
#define MAKESPAN_HUMAN_H

#include "makespan.h"
#include "number.h"

struct phrase {
    char text[MAKESPAN_TEXT_SIZE];
};

__attribute__((format(printf, 1, 2))) struct phrase phrase(const char *format, ...);

/* Exact, or rounded half up to nine places, without trailing zeros. */
struct phrase fixed_text(fixed value);
struct phrase field_text(const makespan_plan *plan, makespan_field field, size_t entry);
/* field_text() without the copy, for long plans. */
void format_field(struct phrase *result, const makespan_plan *plan, makespan_field field,
                  size_t entry);

/* "250 ms", "12.5 s", "55m 14s"; or a bare number, if the input gave its times no unit. */
struct phrase human_time(double seconds, bool timed);

/* "2h", "90m" or "0.25s": a time that an option reads back as the same. */
struct phrase exact_time(fixed seconds);

/* "$1,250.80", "CHF 3.00", or "$0.0042" */
struct phrase human_money(double amount, const char *currency);

/* "1.25 G" and the unit. */
struct phrase human_amount(double amount, const char *unit);

/* "1 file", "20,000 files" */
struct phrase counted(uint64_t count, const char *one, const char *many);

/* "7.9%", and never 0% for a share above 0. */
struct phrase percentage(double share);

#endif
