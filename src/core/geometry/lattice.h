/*
 * A regular grid of places in a region: the centres of the cells of a grid that fits its bounding
 * box. It is kept as tiles of 8 by 8, and costs by the region's area, however empty the box is.
 */
#ifndef CORE_GEOMETRY_LATTICE_H
#define CORE_GEOMETRY_LATTICE_H

#include "core/geometry/places.h"

/* Of the grid over the bounding box, most of which may be outside the region. */
#define MAX_GRID_SIDE 1e12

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

/* A part of a region: the places to which `locate` gives this number. */
typedef struct Domain
{
    size_t (*locate)(const void *context, double x, double y);
    const void *context;
    size_t number;
    Box box; /* holds them all */
} Domain;

static inline bool
domain_contains(const Domain *domain, double x, double y)
{
    return box_covers(domain->box, x, y) && domain->locate(domain->context, x, y) == domain->number;
}

/* The places of a lattice that lie in the domain. */
Status lattice_within(Job *job, const Lattice *lattice, const Domain *domain, Lattice *part);

/*
 * About that many places, or more if the region is narrow, but not much over two million. Prime
 * counts of rows and columns keep the grid out of step with rounded coordinates.
 */
Status lattice_build_about(Job *job, const Region *region, double places, Lattice *lattice);

Box lattice_tile_box(const Lattice *lattice, const LatticeTile *tile);

void places_of_tile(const Lattice *lattice, const LatticeTile *tile, Places *places);

#endif
