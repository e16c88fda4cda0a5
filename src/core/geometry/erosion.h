/*
 * The area of a region eroded by d: of its places that are at least d from the boundary. It is
 * exact in a rectangle, and otherwise within about 1e-9 of the region's area. Where that would
 * take too long, a lattice stands in, with a warning.
 */
#ifndef CORE_GEOMETRY_EROSION_H
#define CORE_GEOMETRY_EROSION_H

#include "core/geometry/place_grid.h"

/* Over one span of d, the area is constant + t (linear + t quadratic), with t from its start. */
typedef struct ErosionSpan
{
    double start, constant, linear, quadratic;
} ErosionSpan;

typedef struct Erosion
{
    const Region *region;
    const PlaceGrid *lattice;
    double reach; /* the greatest d that it answers for; may be infinite */

    /* None for the exact area of a rectangle. */
    size_t span_count;
    double *ends;
    ErosionSpan *spans;
} Erosion;

/*
 * Its reach is at least the one asked for. A short one saves time.
 *
 * With a lattice that is not NULL, the area is instead that of the share of its places that are so
 * far from the boundary. Sums over those places need this: in a narrow region the true area can be
 * far less than the last row of them stands for.
 */
Status erosion_build(Job *job, const Region *region, const PlaceGrid *lattice, double reach,
                     Erosion *erosion);

double erosion_area(const Erosion *erosion, double d);

#endif
