/* How far apart pairs of points are compared, unless the user says. */
#ifndef CORE_PAIRS_REACH_H
#define CORE_PAIRS_REACH_H

#include "core/geometry/region.h"

/*
 * The shorter side of the region's box. For separate plots or a winding strip, which fill little of
 * their box, it is the side of a square that loses pairs over its edge as fast as they do.
 */
Status region_working_side(Job *job, const Region *region, double *side);

/* A quarter of that, or less, so that a point has about 1000 neighbours. */
Status choose_pair_rmax(Job *job, const Region *region, double intensity, double *rmax);

#endif
