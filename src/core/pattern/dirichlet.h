/*
 * Dirichlet (Voronoi) cells, one at a time, within the box of a pattern's region.
 *
 * A cell is the box clipped by the bisectors between its point and the others. No cell depends on
 * another, so points on a line or a circle need no special case. GEOS is not used because, in 3.11,
 * it gives overlapping cells for a rotated lattice and cannot be cancelled.
 */
#ifndef CORE_PATTERN_DIRICHLET_H
#define CORE_PATTERN_DIRICHLET_H

#include "core/pattern/pattern.h"

typedef struct Dirichlet
{
    const Region *region;
    Points sites; /* the distinct places of the points, in their order */
    Tree tree;

    /* Scratch, so one of these serves one thread. */
    size_t capacity;
    struct Corner *corners, *spare;
    Shape cell;
} Dirichlet;

Status dirichlet_begin(Job *job, const Pattern *pattern, Dirichlet *diagram);

/*
 * Leaves the convex cell of a site in `diagram->cell`, until the next call. It has no paths if it
 * is thinner than the coordinates can express.
 */
Status dirichlet_find_cell(Job *job, Dirichlet *diagram, size_t site);

#endif
