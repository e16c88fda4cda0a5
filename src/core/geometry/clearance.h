/*
 * How far the boundary can move inward before it meets itself.
 *
 * Every place in a region lies on a ray from its nearest boundary point: at a right angle to an
 * edge, or in the fan at a reflex vertex. A ray ends at its clearance, the radius of the largest
 * disc in the region that touches the boundary at the ray's start. Where one vertex or one edge
 * stops the discs of a run of rays, their clearance has a closed form, and they make a strip.
 * The strips tile the region.
 */
#ifndef CORE_GEOMETRY_CLEARANCE_H
#define CORE_GEOMETRY_CLEARANCE_H

#include "core/geometry/region.h"

/* Each with its clearance at position z, which is a length along an edge and an angle in a fan. */
typedef enum StripKind
{
    STRIP_EDGE_TO_LINE,  /* from `low` at first to `high` at last, linearly */
    STRIP_EDGE_TO_POINT, /* apex + z^2 / (4 apex) */
    STRIP_FAN_TO_POINT,  /* apex / cos(z) */
    STRIP_FAN_TO_LINE,   /* apex / cos(z / 2)^2 */
    STRIP_FAN_TO_ARC     /* `low` throughout */
} StripKind;

typedef struct Strip
{
    StripKind kind;
    double first, last; /* the range of z */
    double apex;
    double low, high; /* the range of the clearance */
} Strip;

/*
 * Clearances beyond `reach` are only known to be so. A short reach saves time. The work can grow
 * with the square of the count of edges; where it would take too long, there are no strips.
 */
Status clearance_strips(Job *job, const Region *region, double reach, Strip **strips,
                        size_t *count);

#endif
