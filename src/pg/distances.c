/* Distances to points and features: as a raster, and as Foxall's functions. */
#include "pg/curves.h"

#include "core/geometry/distances.h"
#include "core/summary/foxall.h"
#include "core/summary/statistics.h"
#include "pg/pattern.h"
#include "pg/spatial.h"

/* Empty ones have no edges. */
static Features
arg_features(Call *call)
{
    Features features = {
        .shape = features_from_geometry(call, arg_datum(call, "features"), "a feature")};
    Shape shape = features.shape;

    if (shape.vertex_count > 0)
        call_check(call, features_build(call->job, &shape, &features));
    return features;
}

static Datum
return_distances(Call *call, Target target, const Region *region, bool masked)
{
    PixelGrid grid = arg_pixel_grid(call, region);
    Raster raster;

    call_check(call, raster_allocate(call->job, region->shape.srid, &grid, 1, &raster));
    call_check(call, distance_raster(call->job, target, masked ? region : NULL, &raster));
    return return_raster(call, &raster);
}

SQL_FUNCTION(pp_distance_raster)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    Tree tree;

    if (pattern == NULL)
        return return_null(call);

    const Points *points = &pattern->points;
    const Region *region = arg_given(call, "region") ? arg_region(call, "region") : pattern->region;

    check_same_srid("the pattern", pattern_srid(pattern), "the region", region->shape.srid);
    call_check(call,
               tree_build(call->job, points->x, points->y, points->count, PLACES_PER_LEAF, &tree));
    return return_distances(call, (Target){.points = &tree}, region, true);
}

SQL_FUNCTION(pp_feature_distance_raster)
{
    if (!arg_given(call, "features"))
        return return_null(call);

    Features features = arg_features(call);
    const Shape *shape = &features.shape;
    Target target = {.features = &features};

    if (arg_given(call, "region"))
    {
        const Region *region = arg_region(call, "region");

        check_same_srid("the features' geometry", shape->srid, "the region", region->shape.srid);
        return return_distances(call, target, region, true);
    }
    if (shape->vertex_count == 0)
        return return_null(call);

    /* Only its SRID and its box are read. */
    Region extent = {.shape.srid = shape->srid,
                     .box = box_of_points(shape->x, shape->y, shape->vertex_count)};

    check_reference_system(call, shape->srid, extent.box);
    if (!arg_given(call, "align"))
    {
        if (width_of(extent.box) == 0 || height_of(extent.box) == 0)
            raise_invalid(errmsg("the features' bounding box has no area for a raster to cover"),
                          errhint("Give a region, or a raster as align."));
        call_check(call, region_of_box(call->job, shape->srid, extent.box, &extent));
    }
    return return_distances(call, target, &extent, false);
}

SQL_FUNCTION(pp_foxall)
{
    static const Word statistics[] = {{"J", true}, {"G", false}, {NULL, 0}};
    const Pattern *pattern = arg_pattern(call, "pattern");
    CurveRequest request = arg_curve_request(
        call, arg_word(call, "statistic", statistics, true) ? &statistic_j : &statistic_g);
    CurvePlan plan;
    double *estimates, *theo;

    if (pattern == NULL || !arg_given(call, "features"))
        return return_no_rows(call);

    Features features = arg_features(call);

    check_same_srid("the features' geometry", features.shape.srid, "the pattern",
                    pattern_srid(pattern));
    request.features = &features;
    call_check(call, foxall_curves(call->job, pattern, request, &plan, &estimates, &theo));
    return return_curve_rows(call, &plan, estimates, theo);
}
