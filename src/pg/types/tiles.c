#include "pg/types/tiles.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "core/raster/coverage.h"
#include "pg/postgis/overlay.h"
#include "pg/postgis/postgis.h"
#include "pg/types/spatial.h"

#define DEFAULT_TILES_ALONG_A_SIDE 5

/* Without paths if it is empty. */
static Shape
read_tile(Call *call, Datum geometry, size_t tile, const Region *region)
{
    const char *what = psprintf("tile %zu", tile + 1);

    if (DatumGetBool(POSTGIS_CALL("st_isempty", typed_geometry(geometry))))
        return (Shape){0};

    Shape shape = polygons_from_geometry(call, geometry, what);

    return shape_beside(call, &shape, what, region, "the pattern");
}

/* May say no where edges come close: it only saves an overlay. */
static bool
lies_within(const Region *inner, const Region *outer)
{
    for (size_t i = 0; i < inner->boundary.count; i++)
        if (region_classify_box(outer, box_grown(edge_box(&inner->boundary.edges[i]),
                                                 4 * outer->tolerance)) != CELL_INSIDE)
            return false;
    /* A hole of the outer polygon could lie wholly inside the inner one. */
    return outer->shape.path_count == 1;
}

/* The part of a polygon that lies in the region and in no earlier tile. */
static Shape
find_own_part(Call *call, const Tiles *tiles, size_t tile, uint32_t *earlier)
{
    const Tessellation *tessellation = &tiles->tessellation;
    const Region *polygon = &tessellation->polygons[tile];
    CellKind kind =
        polygon->area > 0 ? region_classify_box(tessellation->region, polygon->box) : CELL_OUTSIDE;
    size_t count;

    if (kind == CELL_OUTSIDE)
        return (Shape){0};
    call_check(call, tessellation_earlier_overlaps(call->job, tessellation, tile, earlier, &count));
    if (kind == CELL_INSIDE && count == 0)
        return polygon->shape;

    Datum geometry = geometry_from_shape(&polygon->shape);

    /* The latest first: of nested tiles, it takes the most away. */
    for (size_t i = count; i-- > 0;)
    {
        const Region *other = &tessellation->polygons[earlier[i]];

        CHECK_FOR_INTERRUPTS();
        if (i + 1 == count || !lies_within(other, &tessellation->polygons[earlier[count - 1]]))
            geometry = polygon_difference(geometry, geometry_from_shape(&other->shape));
    }

    Shape part = shape_from_geometry(call, geometry);

    if (kind == CELL_INSIDE)
        return part;
    geometry = cutter_cut(tiles->cutter, &part);
    shape_free(call->job, &part);
    return shape_from_geometry(call, geometry);
}

Elements
arg_tile_elements(Call *call)
{
    Elements elements = arg_elements(call, "tiles");

    if (elements.count > MAX_TILES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%zu tiles exceed the limit of %d", elements.count, MAX_TILES));
    return elements;
}

static void
read_user_tiles(Call *call, const Region *region, Tiles *tiles)
{
    Elements elements = arg_tile_elements(call);
    Shape *shapes;
    uint32_t *earlier;

    call_check(call, ALLOCATE_ZEROED(call->job, shapes, elements.count));
    call_check(call, ALLOCATE(call->job, tiles->parts, elements.count));
    call_check(call, ALLOCATE(call->job, earlier, elements.count));

    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "pointpattern tile", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);

    for (size_t tile = 0; tile < elements.count; tile++, MemoryContextReset(scratch))
    {
        CHECK_FOR_INTERRUPTS();
        if (!elements.nulls[tile])
            shapes[tile] = read_tile(call, elements.values[tile], tile, region);
    }
    call_check(call, tessellation_of_polygons(call->job, region, shapes, elements.count,
                                              &tiles->tessellation));
    for (size_t tile = 0; tile < elements.count; tile++, MemoryContextReset(scratch))
    {
        CHECK_FOR_INTERRUPTS();
        tiles->parts[tile] = find_own_part(call, tiles, tile, earlier);
        if (!shape_is_sliver(&tiles->parts[tile], tiles->tessellation.polygons[tile].tolerance))
            tiles->tessellation.areas[tile] = shape_area(&tiles->parts[tile]);
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
    job_free(call->job, earlier);
    job_free(call->job, shapes);
}

void
arg_grid_size(Call *call, int64 *nx, int64 *ny)
{
    *nx = arg_integer(call, "nx", 1, MAX_TILES, DEFAULT_TILES_ALONG_A_SIDE);
    *ny = arg_integer(call, "ny", 1, MAX_TILES, *nx);
}

const Tiles *
arg_tiles(Call *call, const Region *region)
{
    int64 nx, ny;

    arg_grid_size(call, &nx, &ny);
    if (arg_given(call, "tiles") && (nx != DEFAULT_TILES_ALONG_A_SIDE || arg_given(call, "ny")))
        raise_invalid(errmsg("nx and ny cannot be given together with tiles"));
    if (region == NULL)
        return NULL;

    Tiles *tiles = palloc0(sizeof *tiles);

    tiles->cutter = cutter_create(region);
    if (arg_given(call, "tiles"))
        read_user_tiles(call, region, tiles);
    else
        call_check(call, tessellation_of_grid(call->job, region, nx, ny, &tiles->tessellation));
    return tiles;
}

Datum
tile_geometry(const Tiles *tiles, size_t tile)
{
    if (tiles->parts != NULL)
        return geometry_from_shape(&tiles->parts[tile]);
    return cutter_cut_box(tiles->cutter, tessellation_grid_box(&tiles->tessellation, tile));
}

static const Shape *
cut_grid(Call *call, const Tiles *tiles)
{
    const Tessellation *grid = &tiles->tessellation;
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "pointpattern tile", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    Shape *parts;

    call_check(call, ALLOCATE_ZEROED(call->job, parts, grid->count));
    for (size_t tile = 0; tile < grid->count; tile++, MemoryContextReset(scratch))
    {
        CHECK_FOR_INTERRUPTS();
        if (grid->areas[tile] == 0 ||
            region_classify_box(grid->region, tessellation_grid_box(grid, tile)) == CELL_INSIDE)
            continue;
        parts[tile] = shape_from_geometry(call, tile_geometry(tiles, tile));
        if (parts[tile].path_count == 0)
            grid->areas[tile] = 0; /* a sliver that only rounding made */
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
    return parts;
}

const Shape *
tile_parts(Call *call, const Tiles *tiles)
{
    return tiles->parts != NULL ? tiles->parts : cut_grid(call, tiles);
}
