/*
 * The distribution of the distance from a set of places to the nearest point, with the edge
 * corrections that G and F share. docs/methods/neighbours.md defines them.
 */
#ifndef CORE_SUMMARY_NEAREST_DISTRIBUTION_H
#define CORE_SUMMARY_NEAREST_DISTRIBUTION_H

#include "core/geometry/erosion.h"
#include "core/geometry/place_grid.h"
#include "core/raster/distances.h"
#include "core/summary/box_places.h"

/* The places, in batches: the tiles of a lattice or, if that is NULL, the leaves of a tree. */
typedef struct Origins
{
    size_t batch_count;
    const BoxPlaces *in_box; /* in three dimensions, and then the only other field */
    const PlaceGrid *lattice;
    const Domain *domain; /* that the lattice is confined to, or NULL */

    /* If this is the tree measured to, no point is its own neighbour. */
    const Tree *tree;
    const TreeNode **leaves;
    const bool *chosen; /* by index in the tree's input; NULL for all */
} Origins;

/*
 * Writes plan->count estimates for each of the plan's corrections in turn. Only Hanisch's needs the
 * erosion; should its reach prove too short, a longer one is built. `points` is NULL if the plan
 * has features to measure to.
 */
Status nearest_distribution(Job *job, const CurvePlan *plan, const Erosion *erosion,
                            const Origins *origins, const Tree *points, double *estimates);

#endif
