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

Box lattice_tile_box(const Lattice *lattice, const LatticeTile *tile);

void places_of_tile(const Lattice *lattice, const LatticeTile *tile, Places *places);

#endif
