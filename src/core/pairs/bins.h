/*
 * Sorting distances into bins. Bin k takes the distances above edge k - 1 and up to edge k, where a
 * distance within the tolerance of an edge counts as equal to it. Bin `count` takes the rest, so an
 * array over bins has count + 1 elements.
 */
#ifndef CORE_PAIRS_BINS_H
#define CORE_PAIRS_BINS_H

#include "core/base/job.h"
#include "core/base/numeric.h"

typedef struct DistanceBins
{
    size_t count;
    double tolerance;
    double reach; /* the greatest distance that falls in a bin below `count` */

    /* For equal steps from zero, the bin is a product. */
    double per_unit;

    /* Otherwise the same product leads, through `guide`, to the bin or one just below it. */
    size_t guide_count;
    uint32_t *guide;
    double *limits; /* the edges plus the tolerance, then infinity */
} DistanceBins;

/* The edges must not descend, and there must be one at least. */
Status distance_bins_build(Job *job, const double *edges, size_t count, double tolerance,
                           DistanceBins *bins);

static inline size_t
bin_from_guide(const DistanceBins *bins, size_t cell, double distance)
{
    size_t bin = bins->guide[cell];

    bin += distance > bins->limits[bin];
    if (distance > bins->limits[bin])
        bin += count_below(bins->limits + bin, bins->count - bin, distance);
    return bin;
}

static inline size_t
distance_bin(const DistanceBins *bins, double distance)
{
    double count = (double) bins->count;

    /* Truncating the distance from the top rounds the distance from zero up. */
    if (bins->guide == NULL)
        return bins->count -
               (uint32_t) clamp(count - (distance - bins->tolerance) * bins->per_unit, 0, count);

    return bin_from_guide(bins, (uint32_t) clamp(distance * bins->per_unit, 0, bins->guide_count),
                          distance);
}

/* The same for many. Both arrays need SIMD_PADDING. */
SIMD_DECLARE(void, bin_distances, const DistanceBins *bins, const double *distances, size_t count,
             uint32_t *numbers);

/* Adds 1 to the bin of each. `numbers` is scratch space, as above. */
SIMD_DECLARE(void, count_distances, const DistanceBins *bins, const double *distances, size_t count,
             uint32_t *numbers, double *counts);

/* The same, given the squares of the distances. */
SIMD_DECLARE(void, count_roots, const DistanceBins *bins, const double *squares, size_t count,
             uint32_t *numbers, double *counts);

/* Edges that lie a shift below and a shift above each of some equal steps, in one ascending list.
 */
typedef struct ShiftedSteps
{
    DistanceBins steps;
    double shift;
    size_t dropped; /* the first edges, which are left out as they are not above zero */
} ShiftedSteps;

/* Like bin_distances, with two products for the guide. Rounding decides a tie with an edge. */
SIMD_DECLARE(void, bin_between_shifted_steps, const ShiftedSteps *shifted, const double *distances,
             size_t count, uint32_t *numbers);

/* ---- One vector of distances, for *.simd.c files ---- */
#ifdef SIMD_LEVEL

#include "core/base/simd.h"

/* Up to this many edges, comparing with them all is quicker than the guide. */
#define FEW_EDGES (2 * (size_t) VEC_LANES)

/*
 * Roots keep one part of the processor busy and additions to bins another. So a loop does both, and
 * adds this many distances behind those that it bins, whose numbers are then ready.
 */
#define BINNING_LEAD 32

static inline VecInt
bins_of_equal_steps(const DistanceBins *bins, Vec distances)
{
    double top = (double) bins->count;
    Vec from_top = top - (distances - bins->tolerance) * bins->per_unit;

    return (int32_t) bins->count - __builtin_convertvector(vec_clamp(from_top, 0, top), VecInt);
}

/* Give it a local copy of the bins, which the stores of the caller's loop cannot alias. */
static inline __attribute__((always_inline)) void
bin_vector(const DistanceBins *bins, Vec distances, uint32_t *numbers)
{
    if (bins->guide == NULL)
    {
        VecInt found = bins_of_equal_steps(bins, distances);

        memcpy(numbers, &found, sizeof found);
    }
    else if (bins->count <= FEW_EDGES)
    {
        Vec passed = vec_splat(0);

        for (size_t k = 0; k < bins->count; k++)
            passed +=
                vec_if_less(vec_splat(bins->limits[k]), distances, vec_splat(1), vec_splat(0));
        vec_store_truncated(numbers, passed);
    }
    else
    {
        vec_store_truncated(numbers,
                            vec_clamp(distances * bins->per_unit, 0, (double) bins->guide_count));
        for (int lane = 0; lane < VEC_LANES; lane++)
            numbers[lane] = (uint32_t) bin_from_guide(bins, numbers[lane], distances[lane]);
    }
}

#endif /* SIMD_LEVEL */

#endif
