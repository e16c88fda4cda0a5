#include "core/pairs/bins.h"

#include <float.h>

#define GUIDE_CELLS_PER_BIN 8

static bool
are_equal_steps_from_zero(const double *edges, size_t count)
{
    double last = edges[count - 1];

    if (count < 2 || !isnormal((count - 1) / last))
        return false;
    for (size_t k = 0; k < count; k++)
        if (fabs(edges[k] - last * k / (count - 1)) > DBL_EPSILON * last)
            return false;
    return true;
}

Status
distance_bins_build(Job *job, const double *edges, size_t count, double tolerance,
                    DistanceBins *bins)
{
    double last = edges[count - 1];

    *bins = (DistanceBins){.count = count, .tolerance = tolerance};

    /*
     * The product brings rounding of its own, which must not decide a tie. Edges so far beyond the
     * region that this would widen ties much are looked up instead.
     */
    if (are_equal_steps_from_zero(edges, count) &&
        (tolerance == 0 || DBL_EPSILON * last <= tolerance))
    {
        bins->tolerance = larger(tolerance, 4 * DBL_EPSILON * last);
        bins->reach = last + bins->tolerance;
        bins->per_unit = (count - 1) / last;
        return STATUS_SUCCESS;
    }

    bins->reach = last + tolerance;
    bins->guide_count = GUIDE_CELLS_PER_BIN * count;
    bins->per_unit = bins->guide_count / bins->reach;
    TRY(ALLOCATE(job, bins->limits, count + 1));
    TRY(ALLOCATE(job, bins->guide, bins->guide_count + 1));
    for (size_t k = 0; k < count; k++)
        bins->limits[k] = edges[k] + tolerance;
    bins->limits[count] = INFINITY;
    for (size_t cell = 0, bin = 0; cell <= bins->guide_count; cell++)
    {
        TRY(job_poll_step(job, cell));
        while (bin < count && bins->limits[bin] * bins->per_unit < cell)
            bin++;
        bins->guide[cell] = (uint32_t) bin;
    }
    return STATUS_SUCCESS;
}
