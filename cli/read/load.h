/* From settings and rows to the library's problems. */
#ifndef MAKESPAN_LOAD_H
#define MAKESPAN_LOAD_H

#include "reader.h"

enum { MOST_ROWS_HELD = 50000000, BLOCK_ROWS = 1024 };

/* What the writers need to know of the input. */
struct input {
    const char *file;
    uint64_t rows, population;
    struct buffer names, name_ends; /* empty if there are none, or none are kept */

    /* The first item that is heavier than the capacity. Its line is 0 if there is none. */
    struct place heavy_place;
    const char *heavy_name;
    fixed heavy_weight;
};

/* The name of a row, counted from 1. */
struct text row_name(const struct input *input, uint64_t row);

/* Refuses a row if `held` rows are already the limit. */
void require_room(uint64_t held, struct place place);

/* Ends the run if the library reports an error. */
void require_success(makespan_error error, const makespan_problem *problem, struct place place);

/* These last until the clean-ups that are deferred now have run. */
makespan_problem *new_problem(enum command model, makespan_detail detail);
makespan_plan *solve_problem(makespan_problem *problem, const char *file);
void keep_plan(makespan_plan *plan);

/* Shows the progress of its solves and checks. */
void follow_progress(makespan_problem *problem, const char *activity);

/* A problem with the options of the reader's settings. */
makespan_problem *pose_problem(const struct reader *reader, makespan_detail detail);
void pose_option(makespan_problem *problem, const struct reader *reader, enum option option,
                 fixed value);

/* Gives every row to each of the problems. */
void load_rows(struct reader *reader, makespan_problem **problems, size_t count,
               makespan_detail detail, struct input *input);

#endif
