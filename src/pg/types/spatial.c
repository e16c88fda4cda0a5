#include "pg/types/spatial.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

#include "core/pattern/region_format.h"
#include "core/raster/nodata.h"
#include "pg/postgis/overlay.h"
#include "pg/postgis/postgis.h"
#include "pg/runtime/stored.h"

/* ---- Regions ---- */

/*
 * The last large polygons that were found valid, until the transaction ends. Every group of a
 * report brings the same region, and validating it can take far longer than the group's analysis.
 */
static struct
{
    MemoryContext context;
    MemoryContextCallback on_reset;
    bytea *geometry; /* NULL if there are none */
    Shape canonical;
} remembered;

#define LEAST_REMEMBERED_BYTES 1024

static void
forget_polygons(void *unused)
{
    (void) unused;
    remembered.context = NULL;
    remembered.geometry = NULL;
}

static void *
remembered_copy(const void *bytes, size_t size)
{
    return memcpy(MemoryContextAllocHuge(remembered.context, size), bytes, size);
}

static void
remember_polygons(const bytea *geometry, Shape canonical)
{
    if (remembered.context != NULL)
        MemoryContextDelete(remembered.context);
    /* NOLINTNEXTLINE(bugprone-implicit-widening-of-multiplication-result): PostgreSQL's macro */
    remembered.context =
        AllocSetContextCreate(TopTransactionContext, "pointpattern region", ALLOCSET_SMALL_SIZES);
    remembered.on_reset.func = forget_polygons;
    MemoryContextRegisterResetCallback(remembered.context, &remembered.on_reset);
    canonical.paths = remembered_copy(canonical.paths, canonical.path_count * sizeof(ShapePath));
    canonical.x = remembered_copy(canonical.x, canonical.vertex_count * sizeof(double));
    canonical.y = remembered_copy(canonical.y, canonical.vertex_count * sizeof(double));
    remembered.canonical = canonical;
    remembered.geometry = remembered_copy(geometry, VARSIZE(geometry));
}

/* A copy, since the next polygons take the place of these. */
static Shape
recall_polygons(Call *call)
{
    const Shape *kept = &remembered.canonical;
    Shape copy;

    call_check(call,
               shape_allocate(call->job, kept->srid, kept->path_count, kept->vertex_count, &copy));
    for (size_t i = 0; i < kept->path_count; i++)
        shape_copy_path(&copy, kept, i);
    return copy;
}

Shape
polygons_from_geometry(Call *call, Datum geometry, const char *what)
{
    const bytea *bytes = DatumGetByteaP(geometry);

    if (remembered.geometry != NULL && VARSIZE(remembered.geometry) == VARSIZE(bytes) &&
        memcmp(remembered.geometry, bytes, VARSIZE(bytes)) == 0)
        return recall_polygons(call);

    Shape given = shape_as_meant(call, PointerGetDatum(bytes), what);

    /* A box3d is cast to its six faces without being asked. */
    if (given.path_count == 6 &&
        DatumGetInt32(POSTGIS_CALL("st_dimension", typed_geometry(PointerGetDatum(bytes)))) == 3)
        raise_invalid(errmsg("%s must be a polygon, but it is a solid", what),
                      errhint("For points in a box, use pp_pattern_3d or pp_sim_uniform_3d."));

    Shape canonical = canonical_polygons(call, without_lines_and_points(call, given), false, what);

    if (VARSIZE(bytes) >= LEAST_REMEMBERED_BYTES)
        remember_polygons(bytes, canonical);
    return canonical;
}

Shape
features_from_geometry(Call *call, Datum geometry, const char *what)
{
    Shape given = shape_as_meant(call, geometry, what), polygons, features;

    call_check(call, shape_allocate(call->job, given.srid, given.path_count, given.vertex_count,
                                    &polygons));
    shape_copy_paths(&polygons, &given, true);
    if (polygons.path_count > 0)
        polygons = canonical_polygons(call, polygons, true, what);
    call_check(call, shape_allocate(call->job, given.srid, given.path_count + polygons.path_count,
                                    given.vertex_count + polygons.vertex_count, &features));
    shape_copy_paths(&features, &polygons, true);
    shape_copy_paths(&features, &given, false);
    shape_free(call->job, &polygons);
    shape_free(call->job, &given);
    return features;
}

Shape
shape_beside(Call *call, const Shape *shape, const char *what, const Region *region,
             const char *owner)
{
    if (shape->path_count > 0)
        check_same_srid(what, shape->srid, owner, region->shape.srid);
    return shape_onto_plane(call, region->projection, shape);
}

const Region *
area_on_plane(Call *call, const Shape *outline, const Projection *projection)
{
    Region *region;

    call_check(call, ALLOCATE(call->job, region, 1));
    if (projection == NULL)
    {
        call_check(call, region_build(call->job, outline, region));
        return region;
    }
    call_check(call, check_distortion(call->job, projection, outline));

    Shape flat = shape_onto_plane(call, projection, outline);

    call_check(call, region_build(call->job, &flat, region));
    call_check(call, region_set_outline(call->job, projection, outline, region));
    return region;
}

const Region *
region_on_plane(Call *call, const Shape *outline, const Projection *projection)
{
    const Region *region = area_on_plane(call, outline, projection);

    call_check(call, region_check_width(call->job, region));
    return region;
}

const Region *
region_from_shape(Call *call, const Shape *canonical)
{
    return region_on_plane(call, canonical, NULL);
}

const Region *
region_from_outline(Call *call, const Shape *outline)
{
    Globe globe;

    if (!check_reference_system(call, outline, &globe))
        return region_from_shape(call, outline);
    call_check(call, check_shape_on_globe(call->job, globe, outline));

    Projection projection = projection_about(globe, outline);

    return region_on_plane(call, outline, &projection);
}

const Region *
region_from_geometry(Call *call, Datum geometry)
{
    Shape outline = polygons_from_geometry(call, geometry, "the region");

    return region_from_outline(call, &outline);
}

void
check_argument_order(Call *call, const Shape *points, Datum region)
{
    if (points->path_count == 0 || points->paths[0].kind == PATH_POINT)
        return;

    Shape other = shape_from_geometry(call, region);

    if (other.path_count > 0 && other.paths[0].kind == PATH_POINT)
        raise_invalid(
            errmsg("the region must be a polygon, but it holds a POINT"),
            errhint("Check the order of the arguments: the points come first, then the region."));
}

void
raise_null_region(void)
{
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("the region is NULL"),
            errhint("Give the polygon in which the points were sought."));
}

const Region *
arg_region(Call *call, const char *name)
{
    if (!arg_given(call, name))
        raise_null_region();
    return region_from_geometry(call, arg_datum(call, name));
}

const Region *
arg_region_beside(Call *call, const Region *other, const char *owner)
{
    Shape outline = polygons_from_geometry(call, arg_datum(call, "region"), "the region");

    check_same_srid("the region", outline.srid, owner, other->shape.srid);
    return other->projection != NULL ? region_on_plane(call, &outline, other->projection)
                                     : region_from_outline(call, &outline);
}

/* ---- Rasters ---- */

static Status
read_band(Job *job, const bytea *wkb, int number, RasterBand *band)
{
    return raster_read_band(job, (uint8 *) VARDATA(wkb), VARSIZE(wkb) - VARHDRSZ, number, band);
}

RasterBand
raster_band_from_datum(Call *call, Datum raster, int number)
{
    RasterBand band;
    Status status = read_band(call->job, raster_wkb(raster), number, &band);

    if (status == STATUS_UNSUPPORTED)
        status = read_band(call->job, external_band_wkb(raster, number), 1, &band);
    call_check(call, status);
    call_check(call, raster_band_check_nodata(call->job, &band));
    return band;
}

RasterBand
arg_band_over(Call *call, const char *name, const Region *region, const char *owner)
{
    arg_require(call, name);

    RasterBand band = raster_band_from_datum(call, arg_datum(call, name), 1);

    check_same_srid("the raster", band.frame.srid, owner, region->shape.srid);
    band.projection = region->projection;
    return band;
}

/* These functions of PostGIS fetch only the raster's header. */
RasterFrame
raster_frame(Datum raster)
{
    TypedDatum argument = {raster_type(), raster};

    return (RasterFrame){.srid = DatumGetInt32(POSTGIS_CALL("st_srid", argument)),
                         .columns = DatumGetInt32(POSTGIS_CALL("st_width", argument)),
                         .rows = DatumGetInt32(POSTGIS_CALL("st_height", argument)),
                         .origin_x = DatumGetFloat8(POSTGIS_CALL("st_upperleftx", argument)),
                         .origin_y = DatumGetFloat8(POSTGIS_CALL("st_upperlefty", argument)),
                         .scale_x = DatumGetFloat8(POSTGIS_CALL("st_scalex", argument)),
                         .scale_y = DatumGetFloat8(POSTGIS_CALL("st_scaley", argument)),
                         .skew_x = DatumGetFloat8(POSTGIS_CALL("st_skewx", argument)),
                         .skew_y = DatumGetFloat8(POSTGIS_CALL("st_skewy", argument))};
}

PixelGrid
arg_pixel_grid(Call *call, const Region *region)
{
    double pixel_size = arg_positive(call, "pixel_size", NAN);
    PixelGrid grid;

    if (!arg_given(call, "align"))
    {
        call_check(call, result_grid_over(call->job, region, pixel_size, &grid));
        return grid;
    }
    if (!isnan(pixel_size))
        raise_invalid(errmsg("pixel_size and align cannot both be given"));

    RasterFrame frame = raster_frame(arg_datum(call, "align"));

    check_same_srid("the align raster", frame.srid, "the region", region->shape.srid);
    call_check(call, pixel_grid_of_frame(call->job, &frame, &grid));
    call_check(call, pixel_grid_onto_plane(call->job, region, &grid));
    return grid;
}

Datum
return_raster(Call *call, Raster *raster)
{
    ByteWriter measure = {0};

    raster_write_wkb(&measure, raster);

    bytea *wkb = allocate_bytea(measure.position);

    raster_write_wkb(&(ByteWriter){.data = (uint8 *) VARDATA(wkb)}, raster);
    raster_free(call->job, raster);
    CHECK_FOR_INTERRUPTS();

    Datum result = POSTGIS_CALL("st_rastfromwkb", {BYTEAOID, PointerGetDatum(wkb)});

    pfree(wkb);
    return result;
}
