/* Distances to points and features: as a raster, as Foxall's functions, and as contact. */
#include "pg/types/curve.h"

#include "core/raster/distances.h"
#include "core/summary/contact.h"
#include "core/summary/foxall.h"
#include "core/summary/statistics.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

static Shape
arg_feature_shape(Call *call)
{
    return features_from_geometry(call, arg_datum(call, "features"), "a feature");
}

/* Empty ones have no edges. */
static Features
features_beside(Call *call, const Shape *given, const Region *region, const char *owner)
{
    Shape shape = shape_beside(call, given, "the features' geometry", region, owner);
    Features features = {.shape = shape};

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
    const Region *region = arg_given(call, "region")
                               ? arg_region_beside(call, pattern->region, "the pattern")
                               : pattern->region;

    call_check(call,
               tree_build(call->job, points->x, points->y, points->count, PLACES_PER_LEAF, &tree));
    return return_distances(call, (Target){.points = &tree}, region, true);
}

/* The rectangle that a raster covers if there is no region: that of `align`, or of the features. */
static const Region *
default_extent(Call *call, const Shape *features)
{
    Box box = box_of_points(features->x, features->y, features->vertex_count);
    Rectangle *storage = palloc(sizeof *storage);
    Globe globe;

    if (arg_given(call, "align"))
    {
        RasterFrame frame = raster_frame(arg_datum(call, "align"));
        PixelGrid grid;

        check_same_srid("the align raster", frame.srid, "the features", features->srid);
        call_check(call, pixel_grid_of_frame(call->job, &frame, &grid));
        box = (Box){grid.left, grid.top - grid.rows * grid.pixel_height,
                    grid.left + grid.columns * grid.pixel_width, grid.top};
    }
    else if (srid_is_geographic(features->srid, &globe))
        box = extent_on_globe(globe, features);
    if (width_of(box) == 0 || height_of(box) == 0)
        raise_invalid(errmsg("the features' bounding box has no area for a raster to cover"),
                      errhint("Give a region, or a raster as align."));

    Shape outline = shape_of_box(features->srid, box, storage);

    return region_from_outline(call, &outline);
}

SQL_FUNCTION(pp_feature_distance_raster)
{
    if (!arg_given(call, "features"))
        return return_null(call);

    Shape given = arg_feature_shape(call);
    bool masked = arg_given(call, "region");

    if (!masked && given.vertex_count == 0)
        return return_null(call);

    const Region *region = masked ? arg_region(call, "region") : default_extent(call, &given);
    Features features = features_beside(call, &given, region, "the region");

    return return_distances(call, (Target){.features = &features}, region, masked);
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

    Shape given = arg_feature_shape(call);
    Features features = features_beside(call, &given, pattern->region, "the pattern");

    request.features = &features;
    call_check(call, foxall_curves(call->job, pattern, request, &plan, &estimates, &theo));
    return return_curve_rows(call, &plan, estimates, theo);
}

SQL_FUNCTION(pp_contact)
{
    CurveRequest request = arg_curve_request(call, &statistic_f);
    CurvePlan plan;
    double *estimates;

    if (!arg_given(call, "features"))
        return return_no_rows(call);

    const Region *region = arg_region(call, "region");
    Shape given = arg_feature_shape(call);
    Features features = features_beside(call, &given, region, "the region");

    request.features = &features;
    call_check(call, contact_curves(call->job, region, request, arg_bool(call, "conditional", true),
                                    &plan, &estimates));
    return return_curve_rows(call, &plan, estimates, NULL);
}
