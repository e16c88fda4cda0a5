#include "core/plot/outline.h"

#include "core/plot/image.h"

#define MAX_DRAWN_VERTICES 30000

static void
trace_edge(const Image *image, const Region *region, size_t from, size_t to)
{
    const double *x = region->shape.x, *y = region->shape.y;
    double per_x = (image->columns - 1) / width_of(region->box);
    double per_y = (image->rows - 1) / height_of(region->box);
    double column = (x[from] - region->box.xmin) * per_x,
           row = (region->box.ymax - y[from]) * per_y;
    double across = (x[to] - x[from]) * per_x, down = (y[from] - y[to]) * per_y;
    size_t steps = (size_t) larger(fabs(across), fabs(down)) + 1;

    for (size_t k = 0; k < steps; k++)
        *image_pixel(image, (size_t) (column + across * k / steps + 0.5),
                     (size_t) (row + down * k / steps + 0.5)) = 1;
}

static Status
draw_outline_as_image(Markup *out, const Panel *panel, const Region *region)
{
    Box page = page_box(panel, region->box);
    Image image;

    TRY(image_create(out->job, 1.5 * width_of(page), 1.5 * height_of(page), &image));
    image.colours[1] = INK;
    for (size_t p = 0; p < region->shape.path_count; p++)
    {
        const ShapePath *ring = &region->shape.paths[p];

        for (size_t k = 0; k < ring->count; k++)
        {
            TRY(job_poll(out->job));
            trace_edge(&image, region, ring->first + k, ring->first + (k + 1) % ring->count);
        }
    }
    return image_embed(out, &image, page);
}

Status
draw_outline(Markup *out, const Panel *panel, const Region *region, const char *fill)
{
    const Shape *shape = &region->shape;

    if (shape->vertex_count > MAX_DRAWN_VERTICES)
        return draw_outline_as_image(out, panel, region);
    markup_add(out, "<path fill='%s' stroke='#555' stroke-width='.8' stroke-linejoin='round' d='",
               fill);
    for (size_t p = 0; p < shape->path_count; p++)
    {
        const ShapePath *ring = &shape->paths[p];

        for (size_t i = ring->first; i < ring->first + ring->count; i++)
            markup_add(out, "%c%.1f %.1f", i == ring->first ? 'M' : 'L',
                       axis_place(&panel->x, shape->x[i]), axis_place(&panel->y, shape->y[i]));
        markup_add(out, "z");
    }
    markup_add(out, "'/>");
    return markup_status(out);
}
