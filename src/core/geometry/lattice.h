/*
 * A regular grid of places in a region: the centres of the cells of a grid that fits its bounding
 * box. It is kept as tiles of 8 by 8, and costs by the region's area, however empty the box is.
 */
#ifndef CORE_GEOMETRY_LATTICE_H
#define CORE_GEOMETRY_LATTICE_H

#include "core/geometry/places.h"

typedef struct LatticeTile
{
    int64_t column, row; /* of its lower left place */
    uint64_t inside;     /* a bit for each place, row by row from the bottom */
} LatticeTile;

typedef struct Lattice
{
    double left, bottom, step_x, step_y;
    size_t tile_count;
    LatticeTile *tiles; /* none is empty */
} Lattice;

/* The caller sees to it that the places, and the rows that meet the region, are not too many. */
Status lattice_build(Job *job, const Region *region, int64_t columns, int64_t rows,
                     Lattice *lattice);

Box lattice_tile_box(const Lattice *lattice, const LatticeTile *tile);

void places_of_tile(const Lattice *lattice, const LatticeTile *tile, Places *places);

#endif
