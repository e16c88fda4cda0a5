#include "core/geometry/tree_partition.h"

#include "core/base/simd.h"

static inline LaneSet
lanes_less(Vec values, double bound)
{
    return vec_at_most(vec_splat(bound), values) ^ lanes_first(VEC_LANES);
}

size_t
SIMD_KERNEL(count_less)(const double *values, size_t count, double bound)
{
    size_t less = 0, i = 0;

    for (; i + VEC_LANES <= count; i += VEC_LANES)
        less += lanes_count(lanes_less(vec_load(values + i), bound));
    for (; i < count; i++)
        less += values[i] < bound;
    return less;
}

static inline size_t
append_lanes(const PartitionSide *target, size_t at, Vec x, Vec y, Vec index, LaneSet lanes)
{
    vec_store(target->x + at, vec_compress(x, lanes));
    vec_store(target->y + at, vec_compress(y, lanes));
    vec_store_truncated(target->index + at, vec_compress(index, lanes));
    return at + lanes_count(lanes);
}

/* Whole vectors are stored, but in the tree only over points that have been read. */
void
SIMD_KERNEL(partition_points)(Partition *partition, size_t first, size_t end)
{
    const PartitionSide points = partition->tree, spare = partition->spare;
    const double pivot = partition->pivot;
    size_t lower = partition->lower, upper = partition->upper, i = first;

    for (; i + VEC_LANES <= end; i += VEC_LANES)
    {
        VecInt whole;

        memcpy(&whole, points.index + i, sizeof whole);

        Vec x = vec_load(points.x + i), y = vec_load(points.y + i);
        Vec index = __builtin_convertvector(whole, Vec);
        LaneSet below = lanes_less(y, pivot);

        lower = append_lanes(&points, lower, x, y, index, below);
        upper = append_lanes(&spare, upper, x, y, index, below ^ lanes_first(VEC_LANES));
    }
    for (; i < end; i++)
    {
        double x = points.x[i], y = points.y[i];
        uint32_t index = points.index[i];

        /* Written to both sides, to spare a branch that cannot be predicted. */
        points.x[lower] = spare.x[upper] = x;
        points.y[lower] = spare.y[upper] = y;
        points.index[lower] = spare.index[upper] = index;
        lower += y < pivot;
        upper += !(y < pivot);
    }
    partition->lower = lower;
    partition->upper = upper;
}
