/* What pictures share: the page, text, and axes with round ticks. On the page, y runs down. */
#ifndef CORE_PLOT_AXES_H
#define CORE_PLOT_AXES_H

#include "core/geometry/box.h"
#include "core/plot/markup.h"

/* In the page's units, which are CSS pixels. */
#define CHARACTER_WIDTH 8.2
#define LEFT_MARGIN 96
#define BOTTOM_MARGIN 54
#define LEGEND_GAP 22
#define LEGEND_LINE 19

#define LEGEND_CHARACTERS 32

/* The values from `low` to `high` lie from `start` to `end` on the page. */
typedef struct PlotAxis
{
    double low, high, start, end;
} PlotAxis;

typedef struct Panel
{
    PlotAxis x, y;
} Panel;

/* An axis for these finite values, widened if they are equal or nearly so. None gives 0 to 1. */
PlotAxis axis_over(double low, double high, double start, double end);

/* The same with a little room at both ends. */
PlotAxis axis_around(double low, double high, double start, double end);

/* Halves, so that no difference overflows. */
static inline double
axis_share(const PlotAxis *axis, double value)
{
    return (value / 2 - axis->low / 2) / (axis->high / 2 - axis->low / 2);
}

static inline double
axis_place(const PlotAxis *axis, double value)
{
    return axis->start + axis_share(axis, value) * (axis->end - axis->start);
}

/* The least of 1, 2 and 5 times a power of ten that is no less than the value. */
double round_step(double value);

/* Equal scales on both axes, in at most that much room, with its top left corner there. */
Panel map_panel(Box box, double left, double top, double width, double height);

/* Where a box of the panel's values lies on the page. */
Box page_box(const Panel *panel, Box box);

/* The title may be NULL. */
double top_margin(const char *title);
void svg_begin(Markup *out, double width, double height, const char *title);
Status svg_end(Markup *out);

/* The anchor is "start", "middle" or "end", and y is the middle of the line. */
void draw_text(Markup *out, double x, double y, const char *anchor, const char *text);
void draw_heading(Markup *out, const Panel *panel, const char *text);

/* A legend's entry is cut short if it is long. */
double legend_text_width(const char *text);
void draw_legend_text(Markup *out, double x, double y, const char *text);

/* A side of -1 puts the ticks and the name left of x, and 1 right of it. */
void draw_vertical_axis(Markup *out, const PlotAxis *axis, double x, int side, const char *name);

/* The frame, and the axes left of it and below it. */
void draw_axes(Markup *out, const Panel *panel, const char *x_name, const char *y_name);

#endif
