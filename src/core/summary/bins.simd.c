#include "core/summary/bins.h"

#include "core/base/simd.h"

void
SIMD_KERNEL(bin_distances)(const DistanceBins *bins, const double *distances, size_t count,
                           uint32_t *numbers)
{
    const DistanceBins local = *bins; /* so that the stores below cannot alias it */
    double top = (double) local.count;

    if (local.guide != NULL)
    {
        for (size_t i = 0; i < count; i++)
            numbers[i] = (uint32_t) distance_bin(&local, distances[i]);
        return;
    }
    for (size_t i = 0; i < count; i += VEC_LANES)
    {
        Vec from_top = top - (vec_load(distances + i) - local.tolerance) * local.per_unit;
        VecInt bin =
            (int32_t) local.count - __builtin_convertvector(vec_clamp(from_top, 0, top), VecInt);

        memcpy(numbers + i, &bin, sizeof bin);
    }
}
