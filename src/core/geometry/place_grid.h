/*
 * A regular grid of places in a region: the centres of the cells of a grid that fits its bounding
 * box. It is kept as tiles of 8 by 8, and costs by the region's area, however empty the box is.
 */
#ifndef CORE_GEOMETRY_PLACE_GRID_H
#define CORE_GEOMETRY_PLACE_GRID_H

#include "core/geometry/places.h"

/* Of the grid over the bounding box, most of which may be outside the region. */
#define MAX_GRID_SIDE 1e12

typedef struct PlaceGridTile
{
    int64_t column, row; /* of its lower left place */
    uint64_t inside;     /* a bit for each place, row by row from the bottom */
} PlaceGridTile;

typedef struct PlaceGrid
{
    double left, bottom, step_x, step_y;
    size_t tile_count;
    PlaceGridTile *tiles; /* none is empty */
} PlaceGrid;

/* The caller sees to it that the places, and the rows that meet the region, are not too many. */
Status place_grid_build(Job *job, const Region *region, int64_t columns, int64_t rows,
                        PlaceGrid *lattice);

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
Status place_grid_within(Job *job, const PlaceGrid *lattice, const Domain *domain, PlaceGrid *part);

/*
 * About that many places, or more if the region is narrow, but not much over two million. Prime
 * counts of rows and columns keep the grid out of step with rounded coordinates.
 */
Status place_grid_build_about(Job *job, const Region *region, double places, PlaceGrid *lattice);

Box place_grid_tile_box(const PlaceGrid *lattice, const PlaceGridTile *tile);

void places_of_tile(const PlaceGrid *lattice, const PlaceGridTile *tile, Places *places);

#endif
