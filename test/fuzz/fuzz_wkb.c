/* Geometries, as regions, as features and as points, on the plane and on the globe. */
#include "support/harness.h"

#include "core/geometry/tracing.h"
#include "core/geometry/wkb.h"
#include "core/pattern/region_format.h"
#include "core/pattern/ripley_rasson.h"
#include "core/raster/distances.h"
#include "core/summary/foxall.h"
#include "core/summary/statistics.h"

static const Globe wgs84 = {6378137, 1 / 298.257223563, 180};

static Status
canonical_polygons(Job *job, const Shape *shape, Shape *canonical)
{
    TRY(shape_check_polygons(job, shape, "the region"));
    TRY(accept_polygons(job, shape));
    TRY(shape_settled(job, shape, canonical));
    return accept_polygons(job, canonical);
}

static Status
use_region(Job *job, const Region *region)
{
    Pattern pattern;

    TRY(region_check_width(job, region));
    TRY(scatter_in_region(job, region, &pattern));
    TRY(require_restorable_pattern(job, &pattern));
    return use_pattern(job, &pattern);
}

static Status
as_region(Job *job, const Shape *shape)
{
    Shape canonical, again;
    ByteReader wkb;
    Region region;

    TRY(canonical_polygons(job, shape, &canonical));
    WRITTEN(job, wkb_write, &canonical, &wkb);
    MUST(job, wkb_read(job, wkb.data, wkb.length, &again, NULL));
    REQUIRE(shape_equal(&canonical, &again));
    TRY(region_build(job, &canonical, &region));
    return use_region(job, &region);
}

static Status
on_the_globe(Job *job, const Shape *shape)
{
    Shape outline, traced, flat;
    Region region;

    TRY(check_shape_on_globe(job, wgs84, shape));
    if (shape_has_jumps(wgs84, shape, false))
        return path_without_jumps(job, wgs84, shape, choose(shape->path_count), false, &traced);
    TRY(canonical_polygons(job, shape, &outline));
    if (choose(4) == 0)
        return shape_follow_great_circles(job, wgs84, &outline, &traced);

    Projection projection = projection_about(wgs84, &outline);

    TRY(check_distortion(job, &projection, &outline));
    TRY(shape_project(job, &projection, &outline, &traced));
    TRY(canonical_polygons(job, &traced, &flat));
    TRY(region_build(job, &flat, &region));
    TRY(region_set_outline(job, &projection, &outline, &region));
    TRY(shape_unproject(job, &projection, region.middle_longitude, &flat, &traced));
    return use_region(job, &region);
}

static Status
measure_to(Job *job, const Features *features)
{
    CurveRequest request = curve_request_default(&statistic_j);
    double *estimates, *theo;
    Pattern pattern;
    PixelGrid grid;
    Raster raster;

    TRY(scatter_in_box(job, features->shape.srid, USUAL_BOX, &pattern));
    TRY(choose_grid(job, pattern.region, &grid));
    TRY(raster_allocate(job, 0, &grid, 1, &raster));
    TRY(distance_raster(job, (Target){.features = features}, NULL, &raster));
    request.features = features;
    request.steps = 8;
    request.spacing = 10;
    return foxall_curves(job, &pattern, request, &(CurvePlan){0}, &estimates, &theo);
}

static Status
as_features(Job *job, const Shape *shape)
{
    Shape rings, polygons = {0}, ordered;
    Covariate covariate;

    TRY(shape_allocate(job, shape->srid, shape->path_count, shape->vertex_count, &rings));
    shape_copy_paths(&rings, shape, true);
    if (rings.path_count > 0)
        TRY(canonical_polygons(job, &rings, &polygons));
    TRY(shape_allocate(job, shape->srid, shape->path_count, shape->vertex_count, &ordered));
    shape_copy_paths(&ordered, &polygons, true);
    shape_copy_paths(&ordered, shape, false);
    TRY(covariate_of_distance(job, "z", &ordered, &covariate));
    return choose(8) > 0 ? measure_to(job, covariate.features) : use_covariate(job, &covariate);
}

static Status
as_points(Job *job, const Shape *shape)
{
    Points points = {.count = shape->vertex_count, .x = shape->x, .y = shape->y};
    Shape hull, canonical;
    Pattern pattern;
    Region region;

    TRY(shape_check_points(job, shape));
    TRY(ripley_rasson(job, shape->srid, &points, (EstimateShape) choose(2), &hull));
    for (size_t i = 0; i < hull.vertex_count; i++)
        TRY(check_coordinates(job, hull.x[i], hull.y[i]));
    TRY(canonical_polygons(job, &hull, &canonical));
    TRY(region_build(job, &canonical, &region));
    TRY(region_check_width(job, &region));
    points.marks = shape->y;
    TRY(pattern_build(job, &region, &points, NULL, &pattern));
    TRY(require_restorable_pattern(job, &pattern));
    return use_pattern(job, &pattern);
}

Status
fuzz_target(Job *job, uint8_t *bytes, size_t length)
{
    Shape shape;
    double *z;

    TRY(wkb_read(job, bytes, length, &shape, choose(8) == 0 ? &z : NULL));
    if (shape.path_count == 0 || choose(4) == 0)
        return as_features(job, &shape);
    if (shape.paths[0].kind == PATH_POINT)
        return as_points(job, &shape);
    return choose(3) == 0 ? on_the_globe(job, &shape) : as_region(job, &shape);
}
