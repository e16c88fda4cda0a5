/*
 * Dirichlet (Voronoi) cells, one at a time, within the box of a pattern's region.
 *
 * A cell is the box clipped by the bisectors between its point and the others. No cell depends on
 * another, so points on a line or a circle need no special case. GEOS is not used because, in 3.11,
 * it gives overlapping cells for a rotated lattice and cannot be cancelled.
 */
#ifndef CORE_TILES_DIRICHLET_H
#define CORE_TILES_DIRICHLET_H

#include "core/pattern/pattern.h"

/* What an edge of a cell divides it from: another site, or the outside of the box. */
#define BOX_SIDE SIZE_MAX

/* Relative to the cell's site, with the neighbour across the edge that starts here. */
typedef struct Corner
{
    double x, y;
    size_t neighbour;
} Corner;

static inline void
corners_of_box(Box box, double x, double y, Corner corners[4])
{
    corners[0] = (Corner){box.xmin - x, box.ymin - y, BOX_SIDE};
    corners[1] = (Corner){box.xmax - x, box.ymin - y, BOX_SIDE};
    corners[2] = (Corner){box.xmax - x, box.ymax - y, BOX_SIDE};
    corners[3] = (Corner){box.xmin - x, box.ymax - y, BOX_SIDE};
}

/* How many corners a neighbour at (dx, dy) cuts off. The cell gains at most as many. */
size_t corners_beyond(const Corner *corners, size_t count, double dx, double dy);

/* Gives the count of the new corners. */
size_t corners_clip(const Corner *old, size_t count, double dx, double dy, size_t neighbour,
                    Corner *new);

typedef struct Dirichlet
{
    const Region *region;
    Points sites; /* the distinct places of the points, in their order */
    Tree tree;

    /* Scratch, so one of these serves one thread. */
    size_t capacity;
    Corner *corners, *spare;
    Shape cell;
} Dirichlet;

Status dirichlet_begin(Job *job, const Pattern *pattern, Dirichlet *diagram);

/*
 * Leaves the convex cell of a site in `diagram->cell`, until the next call. It has no paths if it
 * is thinner than the coordinates can express.
 */
Status dirichlet_find_cell(Job *job, Dirichlet *diagram, size_t site);

#endif
