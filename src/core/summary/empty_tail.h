/*
 * The last stretch of F in a sparse pattern. As r nears the radius of the largest empty disc, the
 * test locations that still count shrink to a few, so their cells are halved again and again.
 */
#ifndef CORE_SUMMARY_EMPTY_TAIL_H
#define CORE_SUMMARY_EMPTY_TAIL_H

#include "core/geometry/place_grid.h"
#include "core/raster/distances.h"
#include "core/summary/curve.h"

/* The cells are halved when no more than this many still count. */
#define TAIL_PLACES 3000

/* An error in F that is not worth more work. */
#define TAIL_NEGLIGIBLE 5e-4

typedef struct Tail
{
    Correction correction; /* Kaplan-Meier or border */
    double start;          /* the estimates up to this distance stand */
    double survival;       /* 1 - F there, for Kaplan-Meier */
} Tail;

/* Overwrites the estimates for the plan's distances beyond the tail's start. `domain` may be NULL.
 */
Status refine_tail(Job *job, const CurvePlan *plan, const PlaceGrid *lattice, const Domain *domain,
                   const Tree *points, Tail tail, double *estimates);

#endif
