#include "core/summary/contact.h"

#include "core/geometry/segments.h"
#include "core/raster/features.h"
#include "core/summary/foxall.h"

/* A line of no length is a point too. */
static Status
count_points(Job *job, const Region *region, const Shape *shape, size_t *count)
{
    *count = 0;
    for (size_t i = 0; i < shape->path_count; i++)
    {
        const ShapePath *path = &shape->paths[i];
        Box box = box_of_points(shape->x + path->first, shape->y + path->first, path->count);

        TRY(job_poll_step(job, i));
        *count += diagonal_of(box) == 0 && region_contains(region, box.xmin, box.ymin);
    }
    return STATUS_SUCCESS;
}

/* A disc of radius r holds, on average, intensity pi r^2 points and meets intensity 2 r lines. */
static Status
write_poisson_values(Job *job, const Features *features, CurvePlan *plan)
{
    Segments segments;
    size_t points;

    if (features->polygons != NULL)
    {
        fill_doubles(plan->theo, plan->count, NAN);
        return STATUS_SUCCESS;
    }
    TRY(count_points(job, plan->region, &features->shape, &points));
    TRY(segments_cut(job, &features->shape, plan->region, &segments));
    for (size_t i = 0; i < plan->count; i++)
        plan->theo[i] = -expm1(-(points * M_PI * plan->r[i] + 2 * segments.length) * plan->r[i] /
                               plan->region->area);
    job_free(job, segments.edges);
    return STATUS_SUCCESS;
}

static size_t
is_covered(const void *polygons, double x, double y)
{
    return region_contains(polygons, x, y);
}

Status
contact_curves(Job *job, const Region *region, CurveRequest request, bool conditional,
               CurvePlan *plan, double **estimates)
{
    const Region *polygons = request.features->polygons;
    Domain uncovered = {is_covered, polygons, false, region->box};
    Pattern no_points = {.region = region};

    TRY(plan_for_features(job, &no_points, &request, plan));
    TRY(write_poisson_values(job, request.features, plan));
    TRY(ALLOCATE(job, *estimates, plan->correction_count * plan->count));
    TRY(curve_estimate_within(job, plan, &no_points,
                              conditional && polygons != NULL ? &uncovered : NULL, *estimates));

    /* A row of test locations can fall on a line, which has no area all the same. */
    if (plan->r[0] == 0 && (conditional || polygons == NULL))
        for (size_t c = 0; c < plan->correction_count; c++)
            (*estimates)[c * plan->count] *= 0;
    return STATUS_SUCCESS;
}
