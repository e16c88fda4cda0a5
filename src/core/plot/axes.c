#include "core/plot/axes.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

#define MAX_TICKS 16
#define LABEL_BYTES 32
#define TITLE_CHARACTERS 160
#define LEAST_MAP_SIDE 130

typedef struct Ticks
{
    size_t count;
    double places[MAX_TICKS];
    char labels[MAX_TICKS][LABEL_BYTES];
    double label_width; /* of the widest */
} Ticks;

PlotAxis
axis_over(double low, double high, double start, double end)
{
    double size = larger(fabs(low), fabs(high));

    if (low > high || size < 1e-300)
        return (PlotAxis){0, 1, start, end};
    if (high - low < 1e-7 * size)
        return (PlotAxis){larger(low - size / 10, -DBL_MAX), smaller(high + size / 10, DBL_MAX),
                          start, end};
    return (PlotAxis){low, high, start, end};
}

PlotAxis
axis_around(double low, double high, double start, double end)
{
    PlotAxis axis = axis_over(low, high, start, end);
    double room = axis.high / 25 - axis.low / 25;

    return (PlotAxis){larger(axis.low - room, -DBL_MAX), smaller(axis.high + room, DBL_MAX), start,
                      end};
}

double
round_step(double value)
{
    double power = pow(10, floor(log10(value))), digit = value / power;

    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static Ticks
ticks_apart(const PlotAxis *axis, double gap)
{
    double parts = clamp(fabs(axis->end - axis->start) / gap, 2.2, MAX_TICKS - 2);
    double step = round_step(axis->high / parts - axis->low / parts);
    double size = larger(fabs(axis->low), fabs(axis->high)), first = ceil(axis->low / step - 1e-9);
    int power = (int) clamp(floor(log10(step) + 1e-9), -400, 400);
    Ticks ticks = {0};

    for (; ticks.count < MAX_TICKS; ticks.count++)
    {
        double value = (first + ticks.count) * step + 0.0;
        char *label = ticks.labels[ticks.count];

        if (!(axis_share(axis, value) <= 1 + 1e-9))
            break;
        if (size < 1e8 && size >= 1e-3)
            (void) snprintf(label, LABEL_BYTES, "%.*f", (int) clamp(-power, 0, 15), value);
        else if (value == 0)
            (void) snprintf(label, LABEL_BYTES, "0");
        else
            (void) snprintf(label, LABEL_BYTES, "%.*e",
                            (int) clamp(floor(log10(fabs(value)) + 1e-9) - power, 0, 15), value);
        ticks.places[ticks.count] = axis_place(axis, value);
        ticks.label_width = larger(ticks.label_width, CHARACTER_WIDTH * strlen(label));
    }
    return ticks;
}

Panel
map_panel(Box box, double left, double top, double width, double height)
{
    double scale = smaller(width / width_of(box), height / height_of(box)) / 1.04;
    double x = (box.xmin + box.xmax) / 2, y = (box.ymin + box.ymax) / 2;
    double margin = 0.02 * scale * larger(width_of(box), height_of(box));
    double across = larger(width_of(box) * scale / 2 + margin, LEAST_MAP_SIDE / 2.0);
    double up = larger(height_of(box) * scale / 2 + margin, LEAST_MAP_SIDE / 2.0);

    return (Panel){{x - across / scale, x + across / scale, left, left + 2 * across},
                   {y - up / scale, y + up / scale, top + 2 * up, top}};
}

Box
page_box(const Panel *panel, Box box)
{
    return (Box){axis_place(&panel->x, box.xmin), axis_place(&panel->y, box.ymax),
                 axis_place(&panel->x, box.xmax), axis_place(&panel->y, box.ymin)};
}

double
top_margin(const char *title)
{
    return title != NULL ? 46 : 18;
}

void
svg_begin(Markup *out, double width, double height, const char *title)
{
    double characters = title != NULL ? size_min(count_characters(title), TITLE_CHARACTERS) : 0;
    double size = clamp((width - LEFT_MARGIN) / (0.62 * characters + 1), 12, 16);

    width = larger(width, LEFT_MARGIN + size * (0.62 * characters + 1));
    markup_add(out,
               "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' "
               "width='%.0f' height='%.0f' viewBox='0 0 %.0f %.0f' font-size='13' fill='#222' "
               "font-family='Helvetica, Arial, sans-serif'>"
               "<rect width='100%%' height='100%%' fill='#fff'/>",
               width, height, width, height);
    if (title == NULL)
        return;
    markup_add(out, "<text x='%d' y='27' font-size='%.1f' font-weight='bold'>", LEFT_MARGIN, size);
    markup_text(out, title, TITLE_CHARACTERS);
    markup_add(out, "</text>");
}

Status
svg_end(Markup *out)
{
    markup_add(out, "</svg>");
    return markup_status(out);
}

static void
draw_limited_text(Markup *out, double x, double y, const char *anchor, const char *text,
                  size_t limit)
{
    markup_add(out, "<text x='%.1f' y='%.1f' text-anchor='%s'>", x, y + 4.5, anchor);
    markup_text(out, text, limit);
    markup_add(out, "</text>");
}

void
draw_text(Markup *out, double x, double y, const char *anchor, const char *text)
{
    draw_limited_text(out, x, y, anchor, text, TITLE_CHARACTERS);
}

void
draw_heading(Markup *out, const Panel *panel, const char *text)
{
    draw_text(out, panel->x.start, panel->y.end - 13, "start", text);
}

double
legend_text_width(const char *text)
{
    return CHARACTER_WIDTH * size_min(count_characters(text), LEGEND_CHARACTERS + 1) + 14;
}

void
draw_legend_text(Markup *out, double x, double y, const char *text)
{
    draw_limited_text(out, x, y, "start", text, LEGEND_CHARACTERS);
}

void
draw_vertical_axis(Markup *out, const PlotAxis *axis, double x, int side, const char *name)
{
    Ticks ticks = ticks_apart(axis, 36);

    for (size_t i = 0; i < ticks.count; i++)
    {
        markup_add(out, "<path d='M%.1f %.1fh%d' stroke='#222'/>", x, ticks.places[i], 5 * side);
        draw_text(out, x + 8 * side, ticks.places[i], side < 0 ? "end" : "start", ticks.labels[i]);
    }
    markup_add(out, "<g transform='translate(%.1f %.1f) rotate(-90)'>",
               x + side * smaller(ticks.label_width + 22, LEFT_MARGIN - 9),
               (axis->start + axis->end) / 2);
    draw_text(out, 0, 0, "middle", name);
    markup_add(out, "</g>");
}

void
draw_axes(Markup *out, const Panel *panel, const char *x_name, const char *y_name)
{
    const PlotAxis *x = &panel->x, *y = &panel->y;
    Ticks ticks = ticks_apart(x, larger(48, ticks_apart(x, 48).label_width + 16));

    markup_add(out, "<path d='M%.1f %.1fH%.1fV%.1fH%.1fz' fill='none' stroke='#222'/>", x->start,
               y->start, x->end, y->end, x->start);
    for (size_t i = 0; i < ticks.count; i++)
    {
        markup_add(out, "<path d='M%.1f %.1fv5' stroke='#222'/>", ticks.places[i], y->start);
        draw_text(out, ticks.places[i], y->start + 16, "middle", ticks.labels[i]);
    }
    draw_text(out, (x->start + x->end) / 2, y->start + 37, "middle", x_name);
    draw_vertical_axis(out, y, x->start, -1, y_name);
}
