/*
 * Coordinates on a grid that is coarse beside the spacing of the points. All coordinates are
 * rounded to something, so a finer grid is no finding.
 */
#ifndef CORE_CHECKS_ROUNDING_H
#define CORE_CHECKS_ROUNDING_H

#include "core/checks/addresses.h"

typedef struct Rounding
{
    double step;    /* on the plane; 0 if there is no such grid */
    double decimal; /* the step in the user's coordinates, if those are round numbers; else 0 */
    double spacing; /* the median distance from a place to the nearest other */
} Rounding;

/*
 * If it finds a grid, it sets `is_rounded` for each point. Without round numbers, only a point that
 * has a neighbour one step away is known to be on it.
 */
Status find_rounding(Job *job, const Addresses *addresses, Rounding *rounding, bool *is_rounded);

#endif
