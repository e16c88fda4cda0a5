#include "core/summary/pair_sums.h"

#include "core/base/simd.h"

size_t
SIMD_KERNEL(add_weights)(const PairBinning *binning, const Neighbours *batch, const uint32_t *bins,
                         const double *weights, double counted, double *sums)
{
    const double *edges = binning->moment_edges, *distances = batch->distances;
    size_t count = batch->count, capped = 0;

    for (size_t i = 0; i < count; i += VEC_LANES)
        capped += lanes_count(vec_at_most(vec_splat(MAX_EDGE_WEIGHT), vec_load(weights + i)) &
                              lanes_first(count - i));
    for (size_t i = 0; edges == NULL && i < count; i++)
        sums[bins[i]] += weights[i] - counted;
    for (size_t i = 0; edges != NULL && i < count; i++)
    {
        double *moments = sums + (size_t) bins[i] * PAIR_MOMENTS;
        double weight = weights[i] - counted, u = distances[i] - edges[bins[i]];

        moments[0] += weight;
        moments[1] += weight * u;
        moments[2] += weight * u * u;
    }
    return capped;
}
