/* Lanes along the time axis of a chart, and the spans in them. */
#ifndef MAKESPAN_LANES_H
#define MAKESPAN_LANES_H

#include "svg.h"

/* Past these, lanes are shared, and spans are averaged. */
enum { MOST_LANES = 32, MOST_SPANS = 500 };

/* In pixels. */
#define LANE_GAP 4
#define TALL_LANE 64
#define NARROW_LABELS 110
#define WIDE_LABELS 250

/* A lane shows its spans one by one, or else their average height in narrow columns of time. That
 * is only for the main inks. */
#define LANE_BINS 240

struct lane {
    double top, height;
    bool binned;
    double end; /* of the last span */
    double area[MAIN_INKS][LANE_BINS];
};

/* `share` is the part of the lane's height that the span fills. Details are for its tooltip. */
void lane_add(struct svg *svg, struct lane *lane, enum ink ink, double begin, double end,
              double share, struct text name, const char *details);

/* The pixels that a caption has on a span. */
double caption_room(const struct svg *svg, double begin, double end);

/* Writes on a span, if there is room. */
void lane_caption(struct svg *svg, const struct lane *lane, double begin, double end, double share,
                  struct text caption);

/* Draws the bins, if any, with this tooltip, and the label. */
void lane_finish(struct svg *svg, const struct lane *lane, struct text label, const char *details);

/* Draws empty lanes, and moves down the page. */
struct lane *add_lanes(struct svg *svg, size_t count, double height, bool binned);
double lane_height(size_t lanes);

/* Moves the plot's left edge so that this label fits, if it is not too long. */
void make_room_for_label(struct svg *svg, const char *label);

/* Things from 0 are dealt into lanes in order, as evenly as they go. */
size_t first_in_lane(size_t lane, size_t things, size_t lanes);
size_t lane_size(size_t lane, size_t things, size_t lanes);

/* "slot 3", or "slots 3-5" */
struct phrase lane_name(const char *one, const char *many, size_t lane, size_t things,
                        size_t lanes);

/* Adds a span's waiting and its work, with tooltips such as "NAME: WORKING from 1 s to 2 s". */
void lane_add_span(struct svg *svg, const struct report *report, struct lane *lane,
                   struct span span, double share, struct text name, const char *working);

struct ranked {
    double key;
    size_t index;
};

/* By rising key, and then by index. */
void sort_ranking(struct ranked *ranking, size_t count);

#endif
