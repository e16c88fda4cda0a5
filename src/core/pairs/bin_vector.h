/* Sorting one vector of distances into bins, for *.simd.c files only. */
#ifndef CORE_PAIRS_BIN_VECTOR_H
#define CORE_PAIRS_BIN_VECTOR_H

#include "core/base/simd.h"
#include "core/pairs/bins.h"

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

#endif
