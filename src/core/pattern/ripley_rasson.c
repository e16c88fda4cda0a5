#include "core/pattern/ripley_rasson.h"

#include "core/raster/coverage.h"

/* Twice the signed area of the triangle of the hull's last two vertices and a point. */
static double
turn(const Shape *hull, double x, double y)
{
    const double *hx = hull->x + hull->vertex_count - 2, *hy = hull->y + hull->vertex_count - 2;

    return (hx[1] - hx[0]) * (y - hy[0]) - (x - hx[0]) * (hy[1] - hy[0]);
}

static void
drop_last_vertex(Shape *hull)
{
    hull->vertex_count--;
    hull->paths[0].count--;
}

/*
 * Andrew's monotone chain over points sorted by x: the lower side, then the upper. A vertex within
 * `tolerance` of the line through its neighbours is none, so rounding cannot change their number.
 */
static Status
convex_hull(Job *job, const Points *sorted, double tolerance, Shape *hull)
{
    size_t count = sorted->count;

    for (size_t step = 0, kept = 1; step < 2 * count - 1; step++)
    {
        size_t i = step < count ? step : 2 * count - 2 - step;
        double x = sorted->x[i], y = sorted->y[i];

        TRY(job_poll_step(job, step));
        if (step == count)
            kept = hull->vertex_count;
        while (hull->vertex_count > kept &&
               turn(hull, x, y) <= tolerance * (fabs(x - hull->x[hull->vertex_count - 2]) +
                                                fabs(y - hull->y[hull->vertex_count - 2])))
            drop_last_vertex(hull);
        shape_add_vertex(hull, x, y);
    }
    drop_last_vertex(hull);
    return STATUS_SUCCESS;
}

static void
scale_about_centroid(Shape *ring, double factor)
{
    double *x = ring->x, *y = ring->y;
    double area = 0, moment_x = 0, moment_y = 0;

    for (size_t i = 1; i + 1 < ring->vertex_count; i++)
    {
        double ax = x[i] - x[0], ay = y[i] - y[0], bx = x[i + 1] - x[0], by = y[i + 1] - y[0];
        double triangle = ax * by - bx * ay;

        area += triangle;
        moment_x += triangle * (ax + bx) / 3;
        moment_y += triangle * (ay + by) / 3;
    }

    double centre_x = x[0] + moment_x / area, centre_y = y[0] + moment_y / area;

    for (size_t i = 0; i < ring->vertex_count; i++)
    {
        x[i] += (x[i] - centre_x) * (factor - 1);
        y[i] += (y[i] - centre_y) * (factor - 1);
    }
}

Status
ripley_rasson(Job *job, int32_t srid, const Points *points, EstimateShape kind, Shape *region)
{
    Box box = box_of_points(points->x, points->y, points->count);
    Region bounds;
    Pattern sorted;
    Shape outline;

    *region = (Shape){.srid = srid};
    if (!(width_of(box) > 0 && height_of(box) > 0))
        return STATUS_SUCCESS;
    TRY(region_of_box(job, srid, box, &bounds));
    outline = bounds.shape;
    if (kind == ESTIMATE_CONVEX)
    {
        TRY(pattern_build(job, &bounds, &(Points){points->count, points->x, .y = points->y}, NULL,
                          &sorted));
        TRY(shape_allocate(job, srid, 1, 2 * points->count, &outline));
        shape_begin_path(&outline, PATH_SHELL);
        TRY(convex_hull(job, &sorted.points, bounds.tolerance, &outline));
    }
    if (outline.vertex_count < 3 || shape_is_sliver(&outline, 2 * bounds.tolerance))
        return STATUS_SUCCESS;

    /* On average the outline of n points with m vertices leaves out the share m / n of the area. */
    double n = points->count, m = outline.vertex_count;

    if (kind == ESTIMATE_RECTANGLE)
        scale_about_centroid(&outline, (n + 1) / (n - 1));
    else
        scale_about_centroid(&outline, m < n ? 1 / sqrt(1 - m / n) : 2);
    return shape_canonical(job, &outline, region);
}
