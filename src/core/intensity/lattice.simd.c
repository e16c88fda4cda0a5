#include "core/intensity/lattice.h"

#include "core/base/simd.h"

void
SIMD_KERNEL(lattice_spread)(Lattice *lattice, const Points *points, const double *weights,
                            size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
    {
        double across[4], up[4], weight = weights != NULL ? weights[i] : 1;
        size_t column = lattice_spline(&lattice->x, points->x[i], across);
        size_t row = lattice_spline(&lattice->y, points->y[i], up);

#pragma GCC unroll 4
        for (size_t j = 0; j < 4; j++)
        {
            double *nodes = lattice->nodes + (row + j) * lattice->stride + column;

            for (size_t k = 0; k < 4; k++)
                nodes[k] += weight * up[j] * across[k];
        }
    }
}

void
SIMD_KERNEL(lattice_filter)(double *target, size_t count, const double *source, size_t stride,
                            const double *taps, size_t tap_count)
{
    const size_t lanes = VEC_LANES;

    /* Four sums at a time hide the latency of their additions. */
    for (size_t i = 0; i < count; i += 4 * lanes)
    {
        Vec sums[4] = {0};

        for (size_t k = 0; k < tap_count; k++)
        {
#pragma GCC unroll 4
            for (size_t j = 0; j < 4; j++)
                sums[j] += taps[k] * vec_load(source + i + k * stride + j * lanes);
        }
#pragma GCC unroll 4
        for (size_t j = 0; j < 4; j++)
            vec_store(target + i + j * lanes, sums[j]);
    }
}
