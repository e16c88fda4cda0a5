/* Tiles of equal area between the quantiles of a covariate. */
#include "pg/types/covariate.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/memutils.h"

#include "core/diagnostics/exposure.h"
#include "core/model/named_covariate.h"
#include "core/raster/pixel_slices.h"
#include "pg/postgis/cutter.h"
#include "pg/postgis/overlay.h"
#include "pg/postgis/postgis.h"
#include "pg/runtime/stored.h"
#include "pg/types/spatial.h"

#define DEFAULT_QUANTILE_TILES 4
#define MAX_QUANTILE_TILES 1000

/* A tile holds the values above `from` and up to `to`. The outer ones are infinite. */
typedef struct Slice
{
    const Region *region;
    const Covariate *covariate;
    double from, to;
} Slice;

static Datum
strip(const Slice *slice)
{
    Box box = slice->region->box;
    bool along_x = slice->covariate == coordinate_covariate(NAME_X);
    double *low = along_x ? &box.xmin : &box.ymin, *high = along_x ? &box.xmax : &box.ymax;

    *low = larger(*low, slice->from);
    *high = smaller(*high, slice->to);
    return cutter_cut_box(cutter_create(slice->region), box);
}

/* Points, lines and polygons cross to PostGIS apart. */
static Datum
buffer_features(const Slice *slice, double distance)
{
    const Shape *shape = &slice->covariate->features->shape;
    Datum *buffers = palloc(shape->path_count * sizeof *buffers);
    size_t count = 0;

    for (size_t first = 0, end = 0; first < shape->path_count; first = end)
    {
        Shape part = *shape;

        part.paths += first;
        while (end < shape->path_count &&
               (shape->paths[end].kind == part.paths->kind ||
                (path_is_ring(&shape->paths[end]) && path_is_ring(part.paths))))
            end++;
        part.path_count = end - first;
        buffers[count++] = POSTGIS_CALL(
            "st_buffer", typed_geometry(geometry_from_shape(&part)),
            {FLOAT8OID, Float8GetDatum(distance > slice->region->tolerance ? distance : 0)},
            {TEXTOID, CStringGetTextDatum("quad_segs=64")});
    }
    return count == 1 ? buffers[0] : polygon_union(buffers, count);
}

static Datum
distances_between(const Slice *slice)
{
    Datum tile = geometry_from_shape(&slice->region->shape);

    if (isfinite(slice->to))
        tile = polygon_intersection(tile, buffer_features(slice, slice->to));
    return isfinite(slice->from) ? polygon_difference(tile, buffer_features(slice, slice->from))
                                 : tile;
}

/* ---- Rasters, which are outlined in their own coordinates ---- */

typedef struct Pixels
{
    Region region; /* the user's outline, as if it were planar */
    Cutter *cutter;
    size_t turn_count;
    PixelSlices turns[3]; /* in degrees, the raster also lies a turn to the west and to the east */
} Pixels;

static Pixels *
slice_pixels(Call *call, const Region *region, const RasterBand *band, const double *breaks,
             size_t count)
{
    double turn = region->projection != NULL ? 2 * region->projection->globe.half_turn : 0;
    Pixels *pixels = palloc0(sizeof *pixels);

    pixels->region = *region;
    if (region->projection != NULL)
        call_check(call, region_build(call->job, &region->outline, &pixels->region));
    pixels->cutter = cutter_create(&pixels->region);
    for (int i = turn > 0 ? -1 : 0; i <= (turn > 0); i++)
    {
        PixelSlices *slices = &pixels->turns[pixels->turn_count];

        call_check(call, pixel_slices_build(call->job, band, i * turn, &pixels->region, breaks,
                                            count, slices));
        pixels->turn_count += slices->columns > 0;
    }
    return pixels;
}

static Datum
outline_slice(Call *call, Cutter *cutter, const PixelSlices *slices, size_t slice)
{
    Patchwork pieces = {0};
    Shape rim, polygon, tile;

    call_check(call, pixel_slices_rim(call->job, slices, slice, &rim));
    call_check(call,
               shape_allocate(call->job, rim.srid, rim.path_count, rim.vertex_count, &polygon));
    for (size_t i = 0; i < rim.path_count;)
    {
        call_check(call, job_poll(call->job));
        polygon.path_count = polygon.vertex_count = 0;
        do
            shape_copy_path(&polygon, &rim, i++);
        while (i < rim.path_count && rim.paths[i].kind == PATH_HOLE);

        Shape piece = shape_from_geometry(call, cutter_cut(cutter, &polygon));

        call_check(call, pixel_slices_add_piece(call->job, slices, &piece, &pieces));
        shape_free(call->job, &piece);
    }
    shape_free(call->job, &polygon);
    shape_free(call->job, &rim);
    call_check(call, pixel_slices_join(call->job, slices, slice, &pieces, &tile));

    Datum geometry = geometry_from_shape(&tile);

    shape_free(call->job, &tile);
    return geometry;
}

static Datum
pixels_between(Call *call, const Region *region, const Pixels *pixels, size_t slice)
{
    Datum parts[lengthof(pixels->turns)];
    size_t count = Max(pixels->turn_count, 1);

    for (size_t i = 0; i < count; i++)
        parts[i] = outline_slice(call, pixels->cutter, &pixels->turns[i], slice);

    Datum tile = count > 1 ? polygon_union(parts, count) : parts[0];
    double half_turn = region->projection != NULL ? region->projection->globe.half_turn : INFINITY;

    /* An edge across more than half a turn would be read the short way round. */
    if (width_of(pixels->region.box) > half_turn)
        tile = POSTGIS_CALL("st_segmentize", typed_geometry(tile),
                            {FLOAT8OID, Float8GetDatum(half_turn / 2)});
    return tile;
}

static Datum
tile_of_slice(Call *call, const Slice *slice)
{
    return geometry_off_plane(call, slice->region,
                              slice->covariate->features != NULL ? distances_between(slice)
                                                                 : strip(slice));
}

SQL_FUNCTION(pp_quantile_tiles)
{
    const Region *region = arg_region(call, "region");
    const Covariate *covariate = arg_numeric_covariate(call, 0, NULL, region);
    size_t wanted = arg_integer(call, "n", 1, MAX_QUANTILE_TILES, DEFAULT_QUANTILE_TILES), count;
    double *breaks = palloc(wanted * sizeof *breaks);
    Datum *tiles = palloc(wanted * sizeof *tiles);
    Exposure exposure;

    job_set_rounds(call->job, 0, wanted);
    call_check(call,
               exposure_build(call->job, &(Pattern){.region = region}, NULL, covariate, &exposure));
    if (exposure.area == 0)
        return geometry_array(tiles, 0);
    call_check(call, exposure_breaks(call->job, &exposure, wanted, breaks, &count));
    breaks[count++] = INFINITY;
    if (count < wanted)
        job_warn(call->job, NULL, "the covariate's values tie, so only %zu of %zu tiles are made",
                 count, wanted);

    const Pixels *pixels = covariate->features == NULL && !covariate->kind->smooth
                               ? slice_pixels(call, region, &covariate->band, breaks, count)
                               : NULL;
    MemoryContext caller = CurrentMemoryContext;
    MemoryContext scratch =
        AllocSetContextCreate(caller, "pointpattern quantile tile", ALLOCSET_DEFAULT_SIZES);

    for (size_t k = 0, bytes = 0; k < count; k++, MemoryContextReset(scratch))
    {
        Slice slice = {region, covariate, k > 0 ? breaks[k - 1] : -INFINITY, breaks[k]};

        job_set_rounds(call->job, k, count - k);
        call_check(call, job_poll(call->job));
        MemoryContextSwitchTo(scratch);

        Datum tile =
            pixels != NULL ? pixels_between(call, region, pixels, k) : tile_of_slice(call, &slice);

        stored_check_size(bytes += VARSIZE_ANY(DatumGetPointer(tile)));
        MemoryContextSwitchTo(caller);
        tiles[k] = datumCopy(tile, false, -1);
    }
    MemoryContextDelete(scratch);
    return geometry_array(tiles, count);
}
