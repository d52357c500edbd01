/* The parts of a chart: page, text and axes. */
#ifndef MAKESPAN_SVG_H
#define MAKESPAN_SVG_H

#include "report.h"

/* In pixels. Sizes that meet doubles are macros, as clang warns of an enumeration there. */
#define PAGE_WIDTH 960
#define PAGE_MARGIN 24
#define LABEL_SIZE 12

/* What a shape stands for, and so its colour. */
enum ink { INK_WAIT, INK_WORK, INK_OTHER, INK_LIGHT, INK_RANGE, INK_COUNT };
enum { MAIN_INKS = INK_OTHER + 1 };

extern const char *const ink_classes[INK_COUNT];

/* Shapes gather in a buffer, as the page's height is known only at the end. */
struct svg {
    struct buffer grid, body;  /* the grid lies under all else */
    double y;                  /* of the next thing down the page */
    double left, right;        /* of the plot */
    double high;               /* the value at its right edge; the left is 0 */
    double plot_top;           /* under the legend */
    double legend_x, legend_y; /* of its next entry */
};

/* Draws the title and the sentences under it. */
void svg_begin(struct svg *svg, const struct report *report);
void svg_note(struct svg *svg, const char *note);

/* An ink with a NULL name is left out. `marker` names the dashed line. */
void svg_legend(struct svg *svg, const char *const names[MAIN_INKS], const char *marker);
void svg_legend_add(struct svg *svg, enum ink ink, const char *name);
void svg_finish(struct svg *svg, const struct output *output, const struct report *report);

/* At least the width that a text of this size takes in any usual font. */
double svg_text_width(const char *text, double size);

/* Shortened to `widest` pixels. The anchor is "start", "middle" or "end". */
void svg_label(struct svg *svg, double x, double y, const char *anchor, struct text text,
               double widest);

/* The content of a tooltip: a user's text, which may be empty, and details. */
void svg_tooltip(struct svg *svg, struct text name, const char *details);

double svg_x(const struct svg *svg, double value);

/* A round step that parts a range into at most `most` pieces. */
double svg_step(double range, double most, bool timed);

/* The label of a tick on an axis that goes up to `most`. */
struct phrase tick_text(double value, double most, bool timed);

/* Draws the horizontal axis at svg->y, with grid lines from `top`, and moves down. */
void svg_axis(struct svg *svg, double top, bool timed, double least_step, const char *title);
void svg_marker(struct svg *svg, double value, double top, double bottom);

#endif
