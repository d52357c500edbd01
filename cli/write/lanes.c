#include "lanes.h"

#include <stdlib.h>

#define CAPTION_PADDING 5

struct lane *add_lanes(struct svg *svg, size_t count, double height, bool binned)
{
    struct lane *lanes = allocate(count + 1, sizeof *lanes);
    for (size_t i = 0; i < count; i++, svg->y += height + LANE_GAP) {
        lanes[i] = (struct lane){.top = svg->y, .height = height, .binned = binned};
        buffer_print(
            &svg->body,
            "<rect class=\"track\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>\n",
            svg->left, svg->y, svg->right - svg->left, height);
    }
    return lanes;
}

double lane_height(size_t lanes)
{
    return lanes <= 8 ? 24 : 18;
}

void make_room_for_label(struct svg *svg, const char *label)
{
    double needed = svg_text_width(label, LABEL_SIZE) + PAGE_MARGIN + 9;
    svg->left = MAX(svg->left, MIN(needed, WIDE_LABELS));
}

size_t first_in_lane(size_t lane, size_t things, size_t lanes)
{
    return (lane * things + lanes - 1) / lanes;
}

size_t lane_size(size_t lane, size_t things, size_t lanes)
{
    return first_in_lane(lane + 1, things, lanes) - first_in_lane(lane, things, lanes);
}

struct phrase lane_name(const char *one, const char *many, size_t lane, size_t things, size_t lanes)
{
    size_t first = first_in_lane(lane, things, lanes) + 1, size = lane_size(lane, things, lanes);
    return size == 1 ? phrase("%s %zu", one, first)
                     : phrase("%s %zu-%zu", many, first, first + size - 1);
}

void lane_add(struct svg *svg, struct lane *lane, enum ink ink, double begin, double end,
              double share, struct text name, const char *details)
{
    if (end <= begin)
        return;
    if (!lane->binned) {
        double x = svg_x(svg, begin), width = svg_x(svg, end) - x,
               height = MAX(share * lane->height, 1);
        buffer_print(&svg->body,
                     "<rect class=\"%s%s\" x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\">",
                     ink_classes[ink], width > 2 ? " edge" : "", x,
                     lane->top + lane->height - height, MAX(width, 0.2), height);
        svg_tooltip(svg, name, details);
        buffer_print(&svg->body, "</rect>\n");
        return;
    }
    lane->end = MAX(lane->end, end);
    double from = begin / svg->high * LANE_BINS, to = end / svg->high * LANE_BINS;
    for (size_t bin = (size_t)from; bin < LANE_BINS && (double)bin < to; bin++)
        lane->area[ink][bin] += share * (MIN(to, (double)bin + 1) - MAX(from, (double)bin));
}

double caption_room(const struct svg *svg, double begin, double end)
{
    return svg_x(svg, end) - svg_x(svg, begin) - 2 * CAPTION_PADDING;
}

void lane_caption(struct svg *svg, const struct lane *lane, double begin, double end, double share,
                  struct text caption)
{
    const double narrowest = 70;
    double x = svg_x(svg, begin) + CAPTION_PADDING, room = caption_room(svg, begin, end);
    if (lane->binned || share * lane->height < LABEL_SIZE + CAPTION_PADDING ||
        room < MIN(narrowest, svg_text_width(format_text("%.*s", QUOTED(caption)), LABEL_SIZE) + 1))
        return;
    buffer_print(&svg->body, "<g class=\"caption\">");
    svg_label(svg, x, lane->top + lane->height * (1 - share / 2) + 4, "start", caption, room);
    buffer_print(&svg->body, "</g>\n");
}

/* The inks are stacked, so each is drawn up to its own top, over those above it. */
static void draw_bins(struct svg *svg, const struct lane *lane, enum ink ink)
{
    double bottom = lane->top + lane->height, drawn = 0, own = 0;
    size_t start = svg->body.length;
    buffer_print(&svg->body, "<path class=\"%s\" d=\"M%.1f %.1f", ink_classes[ink], svg->left,
                 bottom);
    double bins = lane->end / svg->high * LANE_BINS;
    for (size_t bin = 0; bin < LANE_BINS && (double)bin < bins; bin++) {
        double share = 0;
        for (size_t below = ink; below < MAIN_INKS; below++)
            share += lane->area[below][bin] / MIN(bins - (double)bin, 1);
        own += lane->area[ink][bin];
        double height = (double)(int)(MIN(share, 1) * lane->height * 5 + 0.5) / 5;
        if (height != drawn)
            buffer_print(&svg->body, "H%.1fV%.1f", svg_x(svg, svg->high * (double)bin / LANE_BINS),
                         bottom - height);
        drawn = height;
    }
    buffer_print(&svg->body, "H%.1fV%.1fz\"/>", svg_x(svg, lane->end), bottom);
    if (own == 0)
        svg->body.length = start;
}

void lane_finish(struct svg *svg, const struct lane *lane, struct text label, const char *details)
{
    buffer_print(&svg->body, "<g>");
    svg_tooltip(svg, label, details);
    for (enum ink ink = 0; lane->binned && ink <= INK_OTHER; ink++)
        draw_bins(svg, lane, ink);
    svg_label(svg, svg->left - 8, lane->top + lane->height / 2 + 4, "end", label,
              svg->left - 8 - PAGE_MARGIN);
    buffer_print(&svg->body, "</g>\n");
}

void lane_add_span(struct svg *svg, const struct report *report, struct lane *lane,
                   struct span span, double share, struct text name, const char *working)
{
    double times[] = {span.begin, span.ready, span.end};
    const char *words[] = {report->view->waiting_word, working};
    for (enum ink ink = INK_WAIT; ink <= INK_WORK; ink++)
        lane_add(svg, lane, ink, times[ink], times[ink + 1], share, name,
                 lane->binned ? ""
                              : phrase("%s from %s to %s", words[ink],
                                       human_time(times[ink], is_timed(report)).text,
                                       human_time(times[ink + 1], is_timed(report)).text)
                                    .text);
}

static int by_rank(const void *a, const void *b)
{
    const struct ranked *first = a, *second = b;
    if (first->key != second->key)
        return first->key < second->key ? -1 : 1;
    return (first->index > second->index) - (first->index < second->index);
}

void sort_ranking(struct ranked *ranking, size_t count)
{
    qsort(ranking, count, sizeof *ranking, by_rank);
}
