/* A table with a bar beside each row: a Gantt chart that fits the terminal. */
#ifndef MAKESPAN_GRID_H
#define MAKESPAN_GRID_H

#include "report.h"
#include "terminal.h"

enum { GRID_COLUMNS = 10, GRID_ROWS = 64 };

/* Row 0 holds the headings. The first column is flush left, and is shortened if need be. */
struct grid {
    const struct terminal *terminal;
    size_t rows, columns;
    char *cells[GRID_ROWS + 1][GRID_COLUMNS];
    struct span spans[GRID_ROWS + 1];
    size_t gap_before; /* the row before which others are left out, or 0 */
    double axis_end;
    struct phrase axis_label;
};

void grid_begin_row(struct grid *grid, struct text label, struct span span);

/* Adds the next cell to the current row. The first row to do so sets the heading. */
void grid_add(struct grid *grid, const char *heading, const char *cell);

/* Writes the grid and releases it. Returns whether any bar shows waiting. */
bool grid_write(struct grid *grid, const char *first_heading);

/* The marks for waiting and for work. */
const char *grid_mark(const struct terminal *terminal, bool working);

#endif
