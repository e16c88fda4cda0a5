/*
 * Hexagonal tiles. They lie where ST_HexagonGrid puts them; that function itself has no limit on
 * their number, and would leave every one to be cut against the whole region.
 */
#include "pg/postgis/cutter.h"

#include "miscadmin.h"
#include "utils/datum.h"
#include "utils/memutils.h"

#include "core/raster/coverage.h"
#include "core/tiles/tessellation.h"
#include "pg/postgis/postgis.h"
#include "pg/types/spatial.h"

#define MAX_HEXAGONS 1000000

/* Centres and vertices lie at whole multiples of these, so neighbours share theirs bit for bit. */
typedef struct Honeycomb
{
    const Region *region;
    Cutter *cutter;
    double step_x, step_y;
} Honeycomb;

static void
check_size(const Region *region, double size)
{
    double area = 1.5 * sqrt(3) * square(size);
    Box frame = box_grown(region->box, 2 * size);

    if (size > MAX_COORDINATE / 4)
        raise_invalid(errmsg("size must be at most %g, not %g", MAX_COORDINATE / 4, size));
    if (region->area / area > MAX_HEXAGONS ||
        width_of(frame) * height_of(frame) / area > 100.0 * MAX_HEXAGONS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("size %g gives too many hexagons: the limit is %d in the region, and a "
                       "hundred times that in its bounding box",
                       size, MAX_HEXAGONS),
                errhint("Give a larger size, in the units of the region."));
    if (size < 64 * region->tolerance)
        raise_invalid(errmsg("size %g is too small for the precision of the coordinates", size));
}

/* The part of the region in the hexagon with this centre, in steps; 0 if there is none. */
static Datum
cut_hexagon(Call *call, const Honeycomb *comb, int64 column, int64 level)
{
    static const int across[6] = {-2, -1, 1, 2, 1, -1}, up[6] = {0, -1, -1, 0, 1, 1};
    double x[6], y[6];
    Shape hexagon = {comb->region->shape.srid, 1, &(ShapePath){PATH_SHELL, 0, 6}, 6, x, y};

    for (size_t i = 0; i < 6; i++)
    {
        x[i] = (double) (3 * column + across[i]) * comb->step_x;
        y[i] = (double) (level + up[i]) * comb->step_y;
    }
    if (region_classify_box(comb->region, box_of_points(x, y, 6)) == CELL_OUTSIDE)
        return 0;

    Datum geometry = cutter_cut(comb->cutter, &hexagon);
    Shape part = shape_from_geometry(call, geometry);
    bool absent = shape_is_sliver(&part, comb->region->tolerance);

    shape_free(call->job, &part);
    return absent ? 0 : geometry_off_plane(call, comb->region, geometry);
}

SQL_FUNCTION(pp_hex_tiles)
{
    const Region *region = arg_region(call, "region");

    arg_require(call, "size");

    double size = arg_positive(call, "size", NAN);

    check_size(region, size);

    Honeycomb comb = {region, cutter_create(region), size / 2, size * sqrt(3) / 2};
    int64 left = (int64) floor(region->box.xmin / (1.5 * size));
    int64 right = (int64) ceil(region->box.xmax / (1.5 * size));
    int64 bottom = (int64) floor(region->box.ymin / comb.step_y);
    size_t count = 0, capacity = 64;
    Datum *tiles;
    MemoryContext caller = CurrentMemoryContext;
    MemoryContext scratch =
        AllocSetContextCreate(caller, "pointpattern hexagon", ALLOCSET_DEFAULT_SIZES);

    call_check(call, ALLOCATE(call->job, tiles, capacity));
    for (int64 level = (int64) ceil(region->box.ymax / comb.step_y); level >= bottom; level--)
        for (int64 column = left + ((left ^ level) & 1); column <= right; column += 2)
        {
            CHECK_FOR_INTERRUPTS();
            MemoryContextReset(scratch);
            MemoryContextSwitchTo(scratch);

            Datum tile = cut_hexagon(call, &comb, column, level);

            MemoryContextSwitchTo(caller);
            if (tile == 0)
                continue;
            if (count == capacity)
                call_check(call, RESIZE(call->job, tiles, capacity *= 2));
            tiles[count++] = datumCopy(tile, false, -1);
        }
    MemoryContextDelete(scratch);
    return geometry_array(tiles, count);
}
