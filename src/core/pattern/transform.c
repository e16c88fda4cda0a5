#include "core/pattern/transform.h"

#include <float.h>

/* The least width of the new region, in roundings of its coordinates. */
#define LEAST_RESOLUTION 1e6

Similarity
similarity_of(double scale, double angle, double dx, double dy)
{
    Similarity change = {scale, cos(angle), sin(angle), dx, dy};

    if (smaller(fabs(change.cosine), fabs(change.sine)) <=
        4 * DBL_EPSILON * smaller(fabs(angle), 100))
    {
        change.cosine = round(change.cosine);
        change.sine = round(change.sine);
    }
    return change;
}

static Status
transform_places(Job *job, Similarity change, const double *x, const double *y, size_t count,
                 double **new_x, double **new_y)
{
    TRY(ALLOCATE(job, *new_x, count));
    TRY(ALLOCATE(job, *new_y, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        (*new_x)[i] = change.scale * (change.cosine * x[i] - change.sine * y[i]) + change.dx;
        (*new_y)[i] = change.scale * (change.sine * x[i] + change.cosine * y[i]) + change.dy;
    }
    return STATUS_SUCCESS;
}

Status
transform_region(Job *job, const Pattern *pattern, Similarity change, Shape *polygons)
{
    const Region *region = pattern->region;
    const Shape *shape = &region->shape;

    if (region->projection != NULL)
        return job_fail_hint(job, STATUS_UNSUPPORTED,
                             "Project the points and the region with ST_Transform first.",
                             "longitudes and latitudes cannot be scaled, rotated or shifted");
    if (points_are_3d(&pattern->points) && change.cosine != 0 && change.sine != 0)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Give a multiple of pi() / 2.",
                             "a box can be rotated only by quarter turns");
    *polygons = *shape;
    TRY(transform_places(job, change, shape->x, shape->y, shape->vertex_count, &polygons->x,
                         &polygons->y));
    for (size_t i = 0; i < shape->vertex_count; i++)
        TRY(check_coordinates(job, polygons->x[i], polygons->y[i]));

    double shift = hypot(change.dx, change.dy), size = change.scale * diagonal_of(region->box);

    if (size < LEAST_RESOLUTION * DBL_EPSILON * shift)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "a shift by %g would round away the detail of a region that is %g across",
                        shift, size);
    return STATUS_SUCCESS;
}

static Status
scale_z(Job *job, double scale, const Region *floor, Points *points)
{
    RealInterval range = {scale * points->z_range.low, scale * points->z_range.high};
    double *z;

    TRY(cuboid_check(job, (Cuboid){floor->box, range}));
    TRY(ALLOCATE(job, z, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        z[i] = clamp(scale * points->z[i], range.low, range.high);
    }
    points->z = z;
    points->z_range = range;
    return STATUS_SUCCESS;
}

Status
pattern_transform(Job *job, const Pattern *pattern, Similarity change, const Region *region,
                  Pattern *result)
{
    Points points = pattern->points;
    double *x, *y;

    /* A point on the boundary was there only to within the old rounding, which may be coarser. */
    double reach = 4 * (change.scale * pattern->region->tolerance + region->tolerance);

    TRY(transform_places(job, change, points.x, points.y, points.count, &x, &y));
    for (size_t i = 0; i < points.count; i++)
    {
        TRY(job_poll_step(job, i));
        if (!region_contains(region, x[i], y[i]))
            region_move_onto_boundary(region, reach, &x[i], &y[i]);
    }
    points.x = x;
    points.y = y;
    if (points_are_3d(&points))
        TRY(scale_z(job, change.scale, region, &points));
    TRY(pattern_build(job, region, &points, &pattern->labels, result));
    if (result->outside > 0)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "rounding would leave %zu of %zu points outside the new region",
                        (size_t) result->outside, points.count);
    result->outside = pattern->outside;
    return STATUS_SUCCESS;
}
