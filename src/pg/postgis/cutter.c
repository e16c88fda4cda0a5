/*
 * An overlay costs time in proportion to the region's vertices. So a polygon that the boundary
 * does not touch skips it, and any other meets only a patch of the region around it. Patches are
 * two steps wide and start one step apart, so that every small polygon fits into one.
 */
#include "pg/postgis/cutter.h"

#include "utils/datum.h"

#include "core/raster/coverage.h"
#include "pg/postgis/overlay.h"
#include "pg/postgis/postgis.h"

#define MAX_STEPS 16
#define VERTICES_PER_PATCH 64

struct Cutter
{
    const Region *region;
    MemoryContext context;
    size_t steps; /* along each axis */
    Datum whole;  /* 0 until needed, like the patches */
    Datum patches[MAX_STEPS][MAX_STEPS];
};

Cutter *
cutter_create(const Region *region)
{
    Cutter *cutter = palloc0(sizeof *cutter);

    cutter->region = region;
    cutter->context = CurrentMemoryContext;
    cutter->steps =
        (size_t) clamp(sqrt((double) region->boundary.count / VERTICES_PER_PATCH), 1, MAX_STEPS);
    return cutter;
}

static Datum
keep(const Cutter *cutter, Datum geometry)
{
    MemoryContext caller = MemoryContextSwitchTo(cutter->context);
    Datum copy = datumCopy(geometry, false, -1);

    MemoryContextSwitchTo(caller);
    return copy;
}

/* A geometry that equals the region within this box. */
static Datum
region_around(Cutter *cutter, Box box)
{
    const Region *region = cutter->region;
    double steps = (double) cutter->steps;
    double width = width_of(region->box) / steps, height = height_of(region->box) / steps;
    size_t column = (size_t) clamp((box.xmin - region->box.xmin) / width, 0, steps - 1);
    size_t row = (size_t) clamp((box.ymin - region->box.ymin) / height, 0, steps - 1);
    double left = region->box.xmin + column * width, bottom = region->box.ymin + row * height;
    Box patch = {left - width / 8, bottom - height / 8, left + 2 * width, bottom + 2 * height};

    if (cutter->whole == 0)
        cutter->whole = keep(cutter, geometry_from_shape(&region->shape));
    if (cutter->steps <= 2 || box.xmax >= patch.xmax || box.ymax >= patch.ymax)
        return cutter->whole;
    if (cutter->patches[row][column] == 0)
        cutter->patches[row][column] =
            keep(cutter,
                 polygon_intersection(cutter->whole, geometry_from_box(region->shape.srid, patch)));
    return cutter->patches[row][column];
}

Datum
cutter_cut(Cutter *cutter, const Shape *polygons)
{
    Box box = box_of_points(polygons->x, polygons->y, polygons->vertex_count);
    CellKind kind =
        polygons->path_count > 0 ? region_classify_box(cutter->region, box) : CELL_OUTSIDE;

    if (kind == CELL_OUTSIDE)
        return geometry_from_shape(&(Shape){.srid = cutter->region->shape.srid});
    if (kind == CELL_INSIDE)
        return geometry_from_shape(polygons);
    return polygon_intersection(geometry_from_shape(polygons), region_around(cutter, box));
}

Datum
cutter_cut_box(Cutter *cutter, Box box)
{
    Rectangle storage;
    Shape rectangle = shape_of_box(cutter->region->shape.srid, box, &storage);

    return cutter_cut(cutter, &rectangle);
}
