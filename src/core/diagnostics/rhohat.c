/* The ratio estimate of intensity as a function of a covariate (Baddeley et al. 2012). */
#include <gsl/gsl_statistics_double.h>

#include "core/base/sort.h"
#include "core/diagnostics/covariate_effect.h"
#include "core/intensity/kernel.h"
#include "core/numeric/cholesky.h"

#define BINS_PER_BANDWIDTH 32
#define MAX_BINS 2000000

/* In bandwidths: with no value of the covariate this near, there is no estimate. */
#define SUPPORT 4

/* Of the band's local polynomial, and the least variance of a power of u that earns it a term. */
#define TERMS 3
#define LEAST_SPREAD 1e-4

/* Of the quadratic's variance over the ratio's. It is about 7 where even values end. */
#define MOST_INFLATION 10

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

/* The sums of the kernel times 1, u, u², ..., where u is the distance from z in bandwidths. */
typedef struct Moments
{
    double area[2 * TERMS - 1], points[TERMS];
    double area_twice[2 * TERMS - 1], points_twice[2 * TERMS - 1]; /* of the kernel's square */
    double near;                                                   /* the area within SUPPORT */
} Moments;

static void
add_powers(double *sums, size_t count, double weight, double u)
{
    for (size_t i = 0; i < count; i++)
    {
        sums[i] += weight;
        weight *= u;
    }
}

static Moments
moments_about(const Bins *bins, double bandwidth, double z)
{
    double reach = GAUSSIAN_REACH * bandwidth, above = z - bins->cuts[0];
    size_t last = class_of_value(bins->cuts, bins->count, z + reach);
    Moments sums = {0};

    for (size_t class = class_of_value(bins->cuts, bins->count, z - reach); class <= last; class ++)
    {
        const double *own = bins->areas + 2 * class, *count = bins->points + 2 * class;

        if (own[0] > 0)
        {
            double u = (own[1] / own[0] - above) / bandwidth, weight = exp(-square(u) / 2);

            add_powers(sums.area, COUNT_OF(sums.area), own[0] * weight, u);
            add_powers(sums.area_twice, COUNT_OF(sums.area_twice), own[0] * square(weight), u);
            sums.near += fabs(u) <= SUPPORT ? own[0] : 0;
        }
        if (count[0] > 0)
        {
            double u = (count[1] / count[0] - above) / bandwidth, weight = exp(-square(u) / 2);

            add_powers(sums.points, COUNT_OF(sums.points), count[0] * weight, u);
            add_powers(sums.points_twice, COUNT_OF(sums.points_twice), count[0] * square(weight),
                       u);
        }
    }
    return sums;
}

/* As counts: a local polynomial's value, its variance, and that per unit of the value. */
typedef struct Local
{
    double centre, variance, growth;
} Local;

static Local
fit_locally(const Moments *sums, const Cholesky *factor)
{
    double weights[TERMS] = {1};
    Local fit = {0};

    cholesky_solve(factor, weights);
    for (size_t i = 0; i < TERMS; i++)
    {
        fit.centre += weights[i] * sums->points[i];
        for (size_t j = 0; j < TERMS; j++)
        {
            fit.variance += weights[i] * weights[j] * sums->points_twice[i + j];
            fit.growth += weights[i] * weights[j] * sums->area_twice[i + j] / sums->area[0];
        }
    }
    return fit;
}

/*
 * The ratio lags behind a slope where the values end, and flattens a peak. The band therefore comes
 * from a local quadratic, which does neither.
 */
static void
find_band(const Moments *sums, Cholesky *factor, double *lo, double *hi)
{
    double normal[TERMS * (TERMS + 1) / 2], area = sums->area[0];

    for (size_t i = 0, k = 0; i < TERMS; i++)
        for (size_t j = 0; j <= i; j++)
            normal[k++] = sums->area[i + j] / area;

    /* Values that all but coincide have no slope, whatever their distance from z. */
    cholesky_factor(factor, normal, 0);
    for (size_t i = 1; i < TERMS; i++)
        factor->dependent[i] |= factor->dependent[i - 1] || factor->pivots[i] < LEAST_SPREAD;

    Local fit = fit_locally(sums, factor);

    /* In a thin tail of the values a quadratic is wild, and a line still follows the slope. */
    if (fit.growth > MOST_INFLATION * sums->area_twice[0] / area)
    {
        factor->dependent[TERMS - 1] = true;
        fit = fit_locally(sums, factor);
    }

    /* As in the score interval of a count, the variance grows with the intensity that is tried. */
    double shift = square(Z_95) * fit.growth / 2;
    double margin = sqrt(square(shift) +
                         square(Z_95) * larger(fit.variance, larger(fit.centre, 0) * fit.growth));

    *lo = larger(fit.centre + shift - margin, 0) / area;
    *hi = (larger(fit.centre, 0) + shift + margin) / area;
}

static void
estimate_at(const Bins *bins, double bandwidth, size_t k, Cholesky *factor, CovariateCurve *curve)
{
    Moments sums = moments_about(bins, bandwidth, curve->z[k]);
    double lo, hi;

    if (sums.near == 0)
        return;
    find_band(&sums, factor, &lo, &hi);
    curve->value[k] = sums.points[0] / sums.area[0];
    curve->lo[k] = smaller(lo, curve->value[k]);
    curve->hi[k] = larger(hi, curve->value[k]);
}

Status
rhohat(Job *job, const Exposure *exposure, double bandwidth, size_t steps, CovariateCurve *curve)
{
    double range = exposure->high - exposure->low;
    Cholesky factor;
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
    TRY(cholesky_allocate(job, TERMS, &factor));
    for (size_t k = 0; k < curve->count; k++)
    {
        TRY(job_poll(job));
        estimate_at(&bins, bandwidth, k, &factor, curve);
    }
    return STATUS_SUCCESS;
}
