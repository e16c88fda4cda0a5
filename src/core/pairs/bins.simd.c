#include "core/pairs/bins.h"

void
SIMD_KERNEL(bin_distances)(const DistanceBins *bins, const double *distances, size_t count,
                           uint32_t *numbers)
{
    const DistanceBins local = *bins;

    for (size_t i = 0; i < count; i += VEC_LANES)
        bin_vector(&local, vec_load(distances + i), numbers + i);
}

void
SIMD_KERNEL(bin_between_shifted_steps)(const ShiftedSteps *shifted, const double *distances,
                                       size_t count, uint32_t *numbers)
{
    const ShiftedSteps local = *shifted;

    for (size_t i = 0; i < count; i += VEC_LANES)
    {
        Vec distance = vec_load(distances + i);
        VecInt lowered =
            bins_of_equal_steps(&local.steps, distance + local.shift) - (int32_t) local.dropped;
        VecInt found =
            (lowered & (lowered > 0)) + bins_of_equal_steps(&local.steps, distance - local.shift);

        memcpy(numbers + i, &found, sizeof found);
    }
}

void
SIMD_KERNEL(count_roots)(const DistanceBins *bins, const double *squares, size_t count,
                         uint32_t *numbers, double *counts)
{
    const DistanceBins local = *bins;
    size_t whole = count - count % VEC_LANES;

    for (size_t i = 0; i < whole + BINNING_LEAD; i += VEC_LANES)
    {
        if (i < count)
            bin_vector(&local, vec_sqrt(vec_load(squares + i)), numbers + i);
        if (i < BINNING_LEAD)
            continue;
#pragma GCC unroll 8
        for (size_t lane = 0; lane < VEC_LANES; lane++)
            counts[numbers[i - BINNING_LEAD + lane]]++;
    }
    for (size_t i = whole; i < count; i++)
        counts[numbers[i]]++;
}

void
SIMD_KERNEL(count_distances)(const DistanceBins *bins, const double *distances, size_t count,
                             uint32_t *numbers, double *counts)
{
    size_t nearer = 0;

    if (bins->guide == NULL || bins->count > FEW_EDGES)
    {
        SIMD_KERNEL(bin_distances)(bins, distances, count, numbers);
        for (size_t i = 0; i < count; i++)
            counts[numbers[i]]++;
        return;
    }

    /* With few bins, each addition above would wait for the last one to the same bin. */
    for (size_t k = 0; k < bins->count; k++)
    {
        Vec limit = vec_splat(bins->limits[k]);
        size_t within = 0, i = 0;

        for (; i + VEC_LANES <= count; i += VEC_LANES)
            within += lanes_count(vec_at_most(vec_load(distances + i), limit));
        within += lanes_count(vec_at_most(vec_load(distances + i), limit) & lanes_first(count - i));
        counts[k] += (double) (within - nearer);
        nearer = within;
    }
    counts[bins->count] += (double) (count - nearer);
}
