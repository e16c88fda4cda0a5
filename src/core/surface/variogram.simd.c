#include "core/surface/variogram.h"

#include "core/pairs/bins.h"

typedef double Tally __attribute__((vector_size(8 * TALLY_WIDTH), aligned(8), may_alias));

Status
SIMD_KERNEL(tally_pairs)(Job *job, const void *context, Neighbours *neighbours, double *sums)
{
    const PairTally *tally = context;
    const DistanceBins local = tally->bins;
    double *distances = neighbours->distances, *values = neighbours->carried;
    double own = tally->values[neighbours->centre];
    uint32_t bins[NEIGHBOUR_BATCH + SIMD_PADDING];
    size_t count = neighbours->count;
    bool products = tally->products;

    (void) job;

    /* The last round is filled up with pairs that are too far apart. */
    fill_doubles(distances + count, TALLIES_PER_BIN, INFINITY);
    for (size_t round = 0; round < count + BINNING_LEAD; round += TALLIES_PER_BIN)
    {
        for (size_t i = round; round < count && i < round + TALLIES_PER_BIN; i += VEC_LANES)
        {
            Vec distance = vec_sqrt(vec_load(distances + i)), other = vec_load(values + i);

            bin_vector(&local, distance, bins + i);
            vec_store(distances + i, distance);
            vec_store(values + i, products ? own * other : (own - other) * (own - other));
        }
        if (round < BINNING_LEAD)
            continue;
#pragma GCC unroll 8
        for (size_t turn = 0; turn < TALLIES_PER_BIN; turn++)
        {
            size_t i = round - BINNING_LEAD + turn;

            ((Tally *) sums)[(size_t) bins[i] * TALLIES_PER_BIN + turn] +=
                (Tally){distances[i], values[i], 1, 0};
        }
    }
    return STATUS_SUCCESS;
}
