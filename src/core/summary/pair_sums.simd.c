#include "core/summary/pair_sums.h"

#include "core/base/simd.h"

size_t
SIMD_KERNEL(add_weights)(const PairBinning *binning, const Neighbours *batch, const uint32_t *bins,
                         double *weights, double counted, const double *values, double *sums)
{
    const double *edges = binning->moment_edges, *distances = batch->distances;
    size_t count = batch->count, capped = 0;

    for (size_t i = 0; i < count; i += VEC_LANES)
    {
        Vec weight = vec_load(weights + i);
        LaneSet at_cap = vec_at_most(vec_splat(MAX_EDGE_WEIGHT), weight) &
                         vec_at_most(vec_load(distances + i), vec_splat(binning->bins.reach));

        capped += lanes_count(at_cap & lanes_first(count - i));
        weight -= counted;
        vec_store(weights + i, values != NULL ? weight * vec_load(values + i) : weight);
    }
    for (size_t i = 0; edges == NULL && i < count; i++)
        sums[bins[i]] += weights[i];
    for (size_t i = 0; edges != NULL && i < count; i++)
    {
        double *moments = sums + (size_t) bins[i] * PAIR_MOMENTS;
        double u = distances[i] - edges[bins[i]];

        moments[0] += weights[i];
        moments[1] += weights[i] * u;
        moments[2] += weights[i] * u * u;
    }
    return capped;
}
