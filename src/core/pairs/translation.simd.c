#include "core/pairs/edge_weights.h"

#include "core/base/simd.h"

Status
SIMD_KERNEL(translation_weights)(Job *job, const Region *region, const OverlapTable *table,
                                 const Neighbours *batch, WeightScratch *scratch, double *weights)
{
    double width = width_of(region->box), height = height_of(region->box), area = region->area;

    for (size_t i = 0; !region->is_rectangle && i < batch->count; i++)
    {
        weights[i] = overlap_look_up(table, batch->dx[i], batch->dy[i], batch->distances[i]);
        if (isnan(weights[i]))
            TRY(overlap_area(job, region, batch->dx[i], batch->dy[i], &scratch->overlaps,
                             &weights[i]));
    }
    fill_doubles(weights + batch->count, SIMD_PADDING, area);
    for (size_t i = 0; i < batch->count; i += VEC_LANES)
    {
        Vec overlap = region->is_rectangle ? (width - vec_abs(vec_load(batch->dx + i))) *
                                                 (height - vec_abs(vec_load(batch->dy + i)))
                                           : vec_load(weights + i);

        vec_store(weights + i,
                  vec_min(area / vec_max(overlap, vec_splat(0)), vec_splat(MAX_EDGE_WEIGHT)));
    }
    return STATUS_SUCCESS;
}
