/*
 * The weights that make up for pairs whose second point lies outside the region. Each function
 * writes one for every neighbour in a batch, into an array with SIMD_PADDING.
 */
#ifndef CORE_PAIRS_EDGE_WEIGHTS_H
#define CORE_PAIRS_EDGE_WEIGHTS_H

#include "core/geometry/overlap.h"
#include "core/pairs/pair_walk.h"

/* Where next to nothing of a circle or an overlap is left, one pair would swamp the estimate. */
#define MAX_EDGE_WEIGHT 100.0

/* Scratch memory, which is allocated on first use and belongs to one job. Starts zeroed. */
typedef struct WeightScratch
{
    struct CircleScratch *circles;
    OverlapScratch overlaps;
} WeightScratch;

/*
 * Ripley's: one over the share of the circle about the centre, through the neighbour, that lies in
 * the region.
 */
SIMD_DECLARE(Status, isotropic_weights, Job *job, const Region *region, const Neighbours *batch,
             WeightScratch *scratch, double *weights);

/*
 * Ohser's: the region's area over that of its overlap with itself, shifted by the pair's offset.
 * Needs PAIR_OFFSETS. A rectangle needs no table.
 */
SIMD_DECLARE(Status, translation_weights, Job *job, const Region *region, const OverlapTable *table,
             const Neighbours *batch, WeightScratch *scratch, double *weights);

/* The same two in a box, with a sphere for the circle and volumes for the areas. */
SIMD_DECLARE(void, isotropic_weights_3d, Cuboid cuboid, double tolerance, const Neighbours *batch,
             double *weights);
SIMD_DECLARE(void, translation_weights_3d, Cuboid cuboid, const Neighbours *batch, double *weights);

/* For those kernels alone. */
SIMD_DECLARE(double, longest_distance, const Neighbours *batch);

#endif
