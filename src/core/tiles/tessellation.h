/*
 * A region divided into tiles, and which tile a point is in.
 *
 * Tiles count from 0. One without area in the region keeps its number but is otherwise absent: no
 * point falls in it. A tessellation never changes once built, and any thread may query it.
 */
#ifndef CORE_TILES_TESSELLATION_H
#define CORE_TILES_TESSELLATION_H

#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

#define MAX_TILES 10000000
#define NO_TILE SIZE_MAX

typedef struct Tessellation
{
    const Region *region;
    size_t count;
    double *areas; /* of the part of the region that belongs to each tile */

    PixelGrid grid; /* of a grid, whose tiles go row by row from the top */
    Box frame;      /* which that grid divides */

    Region *polygons;        /* of the user's tiles, uncut; NULL for a grid */
    Tree index;              /* of the boxes of those polygons that are not empty */
    uint32_t *indexed_tiles; /* their numbers, in the tree's order */
    Box *indexed_boxes;
} Tessellation;

/* Divides the region's box. */
Status tessellation_of_grid(Job *job, const Region *region, size_t columns, size_t rows,
                            Tessellation *tiles);

/* Takes pixels that cover the region, and may reach beyond its box. */
Status tessellation_of_pixels(Job *job, const Region *region, PixelGrid grid, Tessellation *tiles);

/* The whole rectangle of a grid's tile. Neighbours share their edges bit for bit. */
Box tessellation_grid_box(const Tessellation *tiles, size_t tile);

/*
 * Indexes canonical shapes, which may be empty and may overlap. The areas start at zero: finding
 * them takes polygon overlays, so the caller fills them in before any point is located.
 */
Status tessellation_of_polygons(Job *job, const Region *region, const Shape *shapes, size_t count,
                                Tessellation *tiles);

/*
 * Lists, ascending, the earlier polygons with an area that may overlap this one by more than
 * rounding. `earlier` needs room for one per tile.
 */
Status tessellation_earlier_overlaps(Job *job, const Tessellation *tiles, size_t tile,
                                     uint32_t *earlier, size_t *count);

/*
 * The tile of a point of the region. On a grid, a point on an inner edge goes left and down, unless
 * that tile is absent; then it goes to the nearest. Of polygons it takes the first that covers it,
 * and NO_TILE if none does.
 */
size_t tessellation_locate(const Tessellation *tiles, double x, double y);

/* Adds to `counts`, which has one element per tile. */
Status tessellation_count(Job *job, const Tessellation *tiles, const Points *points,
                          double *counts);

#endif
