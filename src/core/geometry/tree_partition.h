/* The inner loops of tree_build. */
#ifndef CORE_GEOMETRY_TREE_PARTITION_H
#define CORE_GEOMETRY_TREE_PARTITION_H

#include <stddef.h>
#include <stdint.h>

#include "core/base/cpu.h"

typedef struct PartitionSide
{
    double *x, *y;
    uint32_t *index;
} PartitionSide;

/* Where the next point goes: if its y is below the pivot in the tree, and otherwise in `spare`. */
typedef struct Partition
{
    PartitionSide tree, spare;
    double pivot;
    size_t lower, upper;
} Partition;

SIMD_DECLARE(size_t, count_less, const double *values, size_t count, double bound);

/* Deals out the tree's points from `first` up to `end`. The spare needs SIMD_PADDING. */
SIMD_DECLARE(void, partition_points, Partition *partition, size_t first, size_t end);

#endif
