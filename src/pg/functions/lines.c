/* Lines and random sets. */
#include "pg/types/pattern.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"

#include "core/geometry/tracing.h"
#include "core/intensity/segment_density.h"
#include "core/simulate/lines.h"
#include "pg/postgis/overlay.h"
#include "pg/postgis/postgis.h"
#include "pg/types/density_options.h"
#include "pg/types/spatial.h"
#include "pg/types/tiles.h"

/* As ST_CollectionExtract numbers them. */
typedef enum PartType
{
    PARTS_LINES = 2,
    PARTS_POLYGONS = 3
} PartType;

/* The same MULTI type for any number of parts, so that results fit a typed column. */
static Datum
as_multi(Datum geometry, PartType type)
{
    Datum parts = POSTGIS_CALL("st_collectionextract", typed_geometry(geometry),
                               {INT4OID, Int32GetDatum(type)});

    return POSTGIS_CALL("st_multi", typed_geometry(parts));
}

/* The argument `lines`, cut to the argument `region`. False for NULL. */
static bool
arg_segments(Call *call, Segments *segments)
{
    if (!arg_given(call, "lines"))
        return false;

    Shape given = shape_as_meant(call, arg_datum(call, "lines"), "a line");

    call_check(call, shape_check_lines(call->job, &given));

    const Region *region = arg_region(call, "region");
    Shape lines = shape_beside(call, &given, "the lines' geometry", region, "the region");

    call_check(call, segments_cut(call->job, &lines, region, segments));
    if (segments->lines_outside > 0)
        job_warn(call->job, NULL,
                 "%zu of %zu lines %s outside the region, and only what is inside counts",
                 segments->lines_outside, lines.path_count,
                 segments->lines_outside == 1 ? "runs" : "run");
    return true;
}

SQL_FUNCTION(pp_segment_summary)
{
    Segments segments;
    Orientation orientation;

    if (!arg_segments(call, &segments))
        return return_no_rows(call);
    call_check(call, segments_orientation(call->job, &segments, &orientation));

    Rows *rows = rows_begin(call);

    row_integer(rows, (int64) segments.lines_inside);
    row_float(rows, segments.length);
    row_float(rows, segments.length / segments.region->area);
    row_float(rows, orientation.angle);
    row_float(rows, orientation.alignment);
    row_integer(rows, (int64) segments.lines_outside);
    row_end(rows);
    return rows_end(rows);
}

SQL_FUNCTION(pp_segment_density)
{
    DensityOptions options = arg_density_options(call);
    Segments segments;
    Raster raster;

    if (!arg_segments(call, &segments))
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, segments.region);

    call_check(call, segment_density_raster(call->job, &segments, options, &grid, &raster));
    return return_raster(call, &raster);
}

SQL_FUNCTION(pp_sim_on_lines)
{
    arg_require(call, "n");

    size_t count = arg_integer(call, "n", 0, PATTERN_MAX_POINTS, 0);
    Random random = arg_random(call, "pp_sim_on_lines");
    Segments segments;
    Pattern pattern;

    if (!arg_segments(call, &segments))
        return return_null(call);
    if (segments.count == 0 && count > 0)
    {
        if (segments.lines_outside == 0)
            job_warn(call->job, NULL, "the lines have no length, so their simulation is NULL");
        return return_null(call);
    }
    return return_generated(
        call, simulate_on_segments(call->job, &segments, count, &random, &pattern), &pattern);
}

SQL_FUNCTION(pp_sim_lines)
{
    const Region *region = arg_region(call, "region");
    Random random = arg_random(call, "pp_sim_lines");
    Shape lines;

    call_check(call,
               simulate_lines(call->job, region, arg_rate(call, "intensity"), &random, &lines));
    if (region->projection != NULL)
    {
        Shape flat = lines;

        call_check(call, lines_unproject(call->job, region->projection, region->middle_longitude,
                                         &flat, &lines));
    }

    /* A part takes eight bytes beside its coordinates. */
    size_t bytes = 8 * lines.path_count + 2 * sizeof(double) * lines.vertex_count;

    if (bytes > MAX_VALUE_BYTES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the simulated lines take %zu MB, but the limit is %zu MB", bytes >> 20,
                       MAX_VALUE_BYTES >> 20));
    return as_multi(geometry_from_shape(&lines), PARTS_LINES);
}

/* Every tile is checked, kept or not, so that whether there is an error does not rest on chance. */
SQL_FUNCTION(pp_sim_mosaic)
{
    double p = arg_probability(call, "p");
    Random random = arg_random(call, "pp_sim_mosaic");

    if (!arg_given(call, "tiles"))
        return return_null(call);

    Elements tiles = arg_tile_elements(call);
    Datum *kept = palloc((tiles.count + 1) * sizeof *kept);
    size_t count = 0, first = 0;
    int32 srid = 0;

    for (size_t i = 0; i < tiles.count; i++)
    {
        bool keep = random_uniform(&random) < p;

        CHECK_FOR_INTERRUPTS();
        if (tiles.nulls[i])
            continue;
        if (DatumGetBool(POSTGIS_CALL("st_isempty", typed_geometry(tiles.values[i]))))
        {
            if (first == 0)
                srid = DatumGetInt32(POSTGIS_CALL("st_srid", typed_geometry(tiles.values[i])));
            continue;
        }

        const char *what = psprintf("tile %zu", i + 1);
        Shape tile = polygons_from_geometry(call, tiles.values[i], what);

        if (first == 0)
        {
            first = i + 1;
            srid = tile.srid;
        }
        if (tile.srid != srid)
            check_same_srid(what, tile.srid, psprintf("tile %zu", first), srid);
        if (keep)
            kept[count++] = geometry_from_shape(&tile);
        shape_free(call->job, &tile);
    }
    return count > 0 ? as_multi(polygon_union(kept, count), PARTS_POLYGONS)
                     : geometry_from_shape(&(Shape){.srid = srid});
}
