/* New patterns from old ones, and regions and cells from points. */
#include "pg/types/pattern.h"

#include "miscadmin.h"

#include "core/checks/strays.h"
#include "core/pattern/lonlat_points.h"
#include "core/pattern/superimpose.h"
#include "core/raster/coverage.h"
#include "core/tiles/dirichlet.h"
#include "pg/postgis/cutter.h"
#include "pg/postgis/overlay.h"
#include "pg/postgis/postgis.h"
#include "pg/types/spatial.h"

/* An outline as an operand of an overlay with this region's. */
static Datum
operand_beside(Call *call, const Region *region, const Shape *outline)
{
    return region->projection != NULL ? geometry_about_longitude(call, region->projection->globe,
                                                                 region->middle_longitude, outline)
                                      : geometry_from_shape(outline);
}

/* The result of such an overlay, which is valid, as a region; NULL if it has no area. */
static const Region *
region_of_overlay(Call *call, const Region *operand, Datum geometry)
{
    Shape polygons = shape_from_geometry(call, geometry);
    const Projection *projection = operand->projection;
    Shape canonical;

    if (shape_is_sliver(&polygons, projection != NULL ? LEAST_SLACK / projection->globe.radius *
                                                            projection->globe.half_turn
                                                      : operand->tolerance))
        return NULL;
    canonical = storable_polygons(call, &polygons, "the new region");
    return projection != NULL ? region_from_outline(call, &canonical)
                              : region_from_shape(call, &canonical);
}

static const Region *
narrow_region(Call *call, const Region *region, Datum geometry)
{
    Shape wanted = polygons_from_geometry(call, geometry, "the region");

    check_same_srid("the region", wanted.srid, "the pattern", region->shape.srid);
    return region_of_overlay(call, region,
                             polygon_intersection(geometry_from_shape(&region->outline),
                                                  operand_beside(call, region, &wanted)));
}

SQL_FUNCTION(pp_subset)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    const char *label = arg_text(call, "type", NULL);

    if (pattern == NULL)
        return return_null(call);
    if (arg_given(call, "region") && points_are_3d(&pattern->points))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("a subset by region needs a planar pattern, not a three-dimensional one"),
                errhint("Collect the rows of pp_points in a smaller box with pp_pattern_3d."));

    Pattern subset = *pattern;
    const Region *region = arg_given(call, "region")
                               ? narrow_region(call, pattern->region, arg_datum(call, "region"))
                               : pattern->region;

    if (region == NULL)
        return return_null(call);
    if (label != NULL)
        call_check(call,
                   pattern_select_type(call->job, pattern,
                                       pattern_find_type(call->job, pattern, label), &subset));
    if (region != pattern->region)
        subset = pattern_in_region(call, &subset, region);
    subset.outside = 0; /* they were left out on purpose */
    return return_pattern(&subset);
}

static const Region *
unite_regions(Call *call, const Layer *layers, size_t count)
{
    const Region *first = layers[0].pattern->region;
    Datum *polygons = palloc(count * sizeof *polygons);
    size_t distinct = 0;

    for (size_t i = 0; i < count; i++)
    {
        const Shape *shape = &layers[i].pattern->region->outline;

        CHECK_FOR_INTERRUPTS();
        check_same_srid("one pattern", first->shape.srid, "another", shape->srid);
        if (i == 0 || !shape_equal(shape, &first->outline))
            polygons[distinct++] = operand_beside(call, first, shape);
    }
    return distinct == 1 ? first
                         : region_of_overlay(call, first, polygon_union(polygons, distinct));
}

SQL_FUNCTION(pp_superimpose)
{
    Elements patterns = arg_elements(call, "patterns");
    size_t type_count, count = 0;
    const char **types = arg_texts(call, "types", &type_count);
    Layer *layers = palloc(patterns.count * sizeof *layers);
    Points points;
    Labels labels;

    if (types != NULL && arg_given(call, "patterns") && type_count != patterns.count)
        raise_invalid(errmsg("types has %zu elements, but there are %zu patterns", type_count,
                             patterns.count));
    for (size_t i = 0; i < patterns.count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        if (!patterns.nulls[i])
            layers[count++] = (Layer){pattern_from_datum(call, patterns.values[i]),
                                      types != NULL ? types[i] : NULL};
    }
    if (count == 0)
        return return_null(call);

    const Region *region = unite_regions(call, layers, count);

    if (region == NULL)
        return return_null(call);
    call_check(call, superimpose_points(call->job, layers, count, &points, &labels));

    Pattern all = pattern_of_points(call, region, &points, &labels);

    /* The parts may come from shards, whose warnings nobody saw. */
    for (size_t i = 0; i < count; i++)
        all.outside += Min(layers[i].pattern->outside, INT64_MAX - all.outside);
    return return_pattern(&all);
}

/* At once, since a stray may be what makes the region too large for a plane, which is an error. */
static void
warn_of_strays(Call *call, const Points *flat)
{
    Message warning;

    call_check(call, describe_loose_strays(call->job, flat, &warning));
    if (warning.text[0] != '\0')
        ereport(WARNING, errmsg_internal("%s", warning.text), errhint("%s", warning.hint));
}

Datum
estimate_region(Call *call, int32 srid, const Points *given, EstimateShape kind)
{
    Shape loose = {srid, .vertex_count = given->count, .x = (double *) given->x,
                   .y = (double *) given->y},
          shape;
    Globe globe;
    Points flat;

    call_check(call, ripley_rasson(call->job, srid, given, kind, &shape));
    if (shape.path_count == 0)
        return 0;
    if (!check_reference_system(call, &loose, &globe))
    {
        warn_of_strays(call, given);
        return geometry_from_shape(&shape);
    }
    call_check(call, check_shape_on_globe(call->job, globe, &loose));

    Projection projection = projection_about(globe, &loose);
    Box written = box_of_points(given->x, given->y, given->count);
    Region plane = {.projection = &projection,
                    .middle_longitude = (written.xmin + written.xmax) / 2};

    call_check(call, points_onto_plane(call->job, &plane, given, &flat));
    warn_of_strays(call, &flat);
    call_check(call, check_distortion(call->job, &projection, &loose));
    call_check(call, ripley_rasson(call->job, srid, &flat, kind, &shape));
    return shape.path_count > 0 ? geometry_off_plane(call, &plane, geometry_from_shape(&shape)) : 0;
}

SQL_FUNCTION(pp_ripley_rasson)
{
    static const Word shapes[] = {
        {"convex", ESTIMATE_CONVEX}, {"rectangle", ESTIMATE_RECTANGLE}, {NULL, 0}};
    EstimateShape kind = arg_word(call, "shape", shapes, ESTIMATE_CONVEX);
    Shape given = {0};

    if (arg_given(call, "points"))
        given = shape_from_geometry(call, arg_datum(call, "points"));
    call_check(call, shape_check_points(call->job, &given));
    if (given.vertex_count == 0)
        return return_null(call);

    Points points = {.count = given.vertex_count, .x = given.x, .y = given.y};
    Datum region = estimate_region(call, given.srid, &points, kind);

    return region != 0 ? region : return_null(call);
}

SQL_FUNCTION(pp_dirichlet)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    Dirichlet diagram;

    if (pattern == NULL)
        return return_no_rows(call);

    const Points *points = &pattern->points;

    job_set_rounds(call->job, 0, points->count);
    call_check(call, dirichlet_begin(call->job, pattern, &diagram));
    if (diagram.sites.count < points->count)
        job_warn(call->job, NULL,
                 "%zu of %zu points coincide with an earlier one, and repeat its cell",
                 points->count - diagram.sites.count, points->count);

    Cutter *cutter = cutter_create(pattern->region);
    Rows *rows = rows_begin(call);

    for (size_t i = 0, site = 0; i < points->count; i++)
    {
        job_set_rounds(call->job, i, points->count - i);
        if (i == 0 || points->x[i] != points->x[i - 1] || points->y[i] != points->y[i - 1])
            call_check(call, dirichlet_find_cell(call->job, &diagram, site++));

        Datum cell = cutter_cut(cutter, &diagram.cell);

        row_integer(rows, pattern_id(pattern, i));
        row_datum(rows, geometry_off_plane(call, pattern->region, cell));
        row_datum(rows, POSTGIS_CALL("st_area", typed_geometry(cell)));
        row_end(rows);
    }
    return rows_end(rows);
}
