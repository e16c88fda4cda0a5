/* Tessellations as arguments, and their tiles as geometries. */
#ifndef PG_TYPES_TILES_H
#define PG_TYPES_TILES_H

#include "pg/postgis/cutter.h"

#include "core/tiles/tessellation.h"

typedef struct Tiles
{
    Tessellation tessellation;
    Cutter *cutter;
    Shape *parts; /* of the user's tiles: what belongs to each */
} Tiles;

/* The arguments nx and ny. */
void arg_grid_size(Call *call, int64 *nx, int64 *ny);

/*
 * The tiles that the arguments nx, ny and tiles ask for. Without a region it only checks nx and ny,
 * and gives NULL.
 */
const Tiles *arg_tiles(Call *call, const Region *region);

/* The part of the region that belongs to a tile, on its plane. */
Datum tile_geometry(const Tiles *tiles, size_t tile);

/* The same as shapes, for all tiles. A grid's tile that the boundary does not cut has no paths. */
const Shape *tile_parts(Call *call, const Tiles *tiles);

/* The argument `tiles`, unread but not too long. */
Elements arg_tile_elements(Call *call);

#endif
