/* The ratio estimate of intensity as a function of a covariate (Baddeley et al. 2012). */
#include <gsl/gsl_statistics_double.h>

#include "core/base/sort.h"
#include "core/inference/covariate_effect.h"
#include "core/intensity/kernel.h"

#define BINS_PER_BANDWIDTH 32
#define MAX_BINS 2000000

/* In bandwidths: with no value of the covariate this near, there is no estimate. */
#define SUPPORT 4

/* Silverman's rule, or NaN if the values are all the same. */
static Status
rule_of_thumb(Job *job, const Exposure *exposure, double *bandwidth)
{
    size_t n = exposure->count;
    double *sorted, range = exposure->high - exposure->low, mean = 0, squares = 0;

    TRY(ALLOCATE(job, sorted, n));
    for (size_t i = 0; i < n; i++)
    {
        TRY(job_poll_step(job, i));
        sorted[i] = (exposure->values[i] - exposure->low) / range;

        double step = sorted[i] - mean;

        mean += step / (i + 1);
        squares += step * (sorted[i] - mean);
    }
    TRY(sort_doubles(job, sorted, n));

    double deviation = sqrt(squares / (n - 1));
    double middle = (gsl_stats_quantile_from_sorted_data(sorted, 1, n, 0.75) -
                     gsl_stats_quantile_from_sorted_data(sorted, 1, n, 0.25)) /
                    1.34;

    if (middle > 1e-12 * deviation)
        deviation = smaller(deviation, middle);
    *bandwidth = deviation > 0 ? 0.9 * range * deviation * pow((double) n, -0.2) : NAN;
    job_free(job, sorted);
    return STATUS_SUCCESS;
}

/* For each class between the cuts: its mass, and that times its mean value above the lowest. */
typedef struct Bins
{
    size_t count;
    double *cuts, *areas, *points;
} Bins;

static void
area_and_moment_at(const void *context, const Place *place, double *densities)
{
    densities[0] = 1;
    densities[1] = place->value - ((const Exposure *) context)->low;
}

static Status
fill_bins(Job *job, const Exposure *exposure, size_t steps, Bins *bins)
{
    TRY(exposure_steps(job, exposure, steps, &bins->cuts, &bins->count));
    TRY(exposure_by_class(job, exposure, bins->cuts, bins->count,
                          &(Measure){2, area_and_moment_at, exposure}, &bins->areas));

    /* A smooth covariate's cells are dealt out to several bins, whose middles then serve. */
    for (size_t k = 1; exposure->covariate->kind->smooth && k < bins->count; k++)
        bins->areas[4 * k + 1] =
            bins->areas[4 * k] * ((bins->cuts[k - 1] + bins->cuts[k]) / 2 - exposure->low);
    TRY(ALLOCATE_ZEROED(job, bins->points, 2 * (2 * bins->count + 1)));
    for (size_t i = 0; i < exposure->count; i++)
    {
        size_t class = class_of_value(bins->cuts, bins->count, exposure->values[i]);

        TRY(job_poll_step(job, i));
        bins->points[2 * class]++;
        bins->points[2 * class + 1] += exposure->values[i] - exposure->low;
    }
    return STATUS_SUCCESS;
}

static void
estimate_at(const Bins *bins, double bandwidth, size_t k, CovariateCurve *curve)
{
    double z = curve->z[k], reach = GAUSSIAN_REACH * bandwidth, above = z - bins->cuts[0];
    double area = 0, near = 0, points = 0, squares = 0;
    size_t last = class_of_value(bins->cuts, bins->count, z + reach);

    for (size_t class = class_of_value(bins->cuts, bins->count, z - reach); class <= last; class ++)
    {
        const double *own = bins->areas + 2 * class, *count = bins->points + 2 * class;

        if (own[0] > 0)
        {
            double distance = fabs(own[1] / own[0] - above) / bandwidth;

            area += own[0] * exp(-square(distance) / 2);
            near += distance <= SUPPORT ? own[0] : 0;
        }
        if (count[0] > 0)
        {
            double weight = exp(-square((count[1] / count[0] - above) / bandwidth) / 2);

            points += count[0] * weight;
            squares += count[0] * square(weight);
        }
    }
    if (near == 0)
        return;
    curve->value[k] = points / area;
    curve->lo[k] = larger(points - Z_95 * sqrt(squares), 0) / area;
    curve->hi[k] = (points + Z_95 * sqrt(squares)) / area;
}

Status
rhohat(Job *job, const Exposure *exposure, double bandwidth, size_t steps, CovariateCurve *curve)
{
    double range = exposure->high - exposure->low;
    Bins bins;

    TRY(covariate_curve_begin(job, exposure, steps, curve));
    if (curve->count == 0 || exposure->count < TEST_MIN_POINTS)
        return STATUS_SUCCESS;
    if (range == 0)
        bandwidth = 1; /* any gives the same */
    if (isnan(bandwidth))
        TRY(rule_of_thumb(job, exposure, &bandwidth));
    if (isnan(bandwidth))
    {
        job_warn(
            job, "Give a bandwidth.",
            "the covariate has the same value at all points, so there is no default bandwidth");
        return STATUS_SUCCESS;
    }

    double bin_count = ceil(range / bandwidth * BINS_PER_BANDWIDTH);

    if (bin_count > MAX_BINS)
        return job_fail_hint(
            job, STATUS_LIMIT_EXCEEDED,
            "Give a larger bandwidth, or look for a NODATA value that is not declared.",
            "bandwidth must be at least %g for a covariate from %g to %g, not %g",
            range / MAX_BINS * BINS_PER_BANDWIDTH, exposure->low, exposure->high, bandwidth);
    TRY(fill_bins(job, exposure, (size_t) larger(bin_count, 512), &bins));
    for (size_t k = 0; k < curve->count; k++)
    {
        TRY(job_poll(job));
        estimate_at(&bins, bandwidth, k, curve);
    }
    return STATUS_SUCCESS;
}
