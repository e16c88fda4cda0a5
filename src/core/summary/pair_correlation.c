/*
 * The pair correlation function. Epanechnikov's kernel is a quadratic, so with a bin edge at every
 * r - h and r + h, three moments of each bin give the kernel sum exactly.
 */
#include "core/base/parallel.h"
#include "core/summary/pair_functions.h"
#include "core/summary/statistics.h"

const Word pcf_corrections[] = {{"isotropic", CORRECTION_ISOTROPIC},
                                {"iso", CORRECTION_ISOTROPIC},
                                {"ripley", CORRECTION_ISOTROPIC},
                                {"translation", CORRECTION_TRANSLATION},
                                {"trans", CORRECTION_TRANSLATION},
                                {"none", CORRECTION_NONE},
                                {NULL, 0}};

typedef struct KernelBinning
{
    PairBinning binning;
    double half_width;
    uint32_t *first_bin, *end_bin; /* under the kernel at each r */
} KernelBinning;

/* Merges the two ascending lists of the kernels' ends. Those below zero need no edge. */
static size_t
place_edges(const CurvePlan *plan, KernelBinning *kernel, double *edges)
{
    double h = kernel->half_width;
    size_t count = 0;

    for (size_t opened = 0, closed = 0; closed < plan->count;)
    {
        if (opened < plan->count && plan->r[opened] - h <= plan->r[closed] + h)
        {
            if (plan->r[opened] > h)
                edges[count++] = plan->r[opened] - h;
            kernel->first_bin[opened++] = (uint32_t) count;
        }
        else
        {
            edges[count++] = plan->r[closed] + h;
            kernel->end_bin[closed++] = (uint32_t) count;
        }
    }
    edges[count] = edges[count - 1];
    return count;
}

/* No points count as one. */
static double
default_half_width(const Pattern *pattern)
{
    double intensity = larger(pattern_intensity(pattern), 1 / pattern_size(pattern));

    return points_are_3d(&pattern->points) ? STOYAN_COEFFICIENT_3D / cbrt(intensity)
                                           : STOYAN_COEFFICIENT / sqrt(intensity);
}

Status
prepare_pcf(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    KernelBinning *kernel;
    double *edges;

    TRY(ALLOCATE_ZEROED(job, kernel, 1));
    TRY(ALLOCATE(job, kernel->first_bin, plan->count));
    TRY(ALLOCATE(job, kernel->end_bin, plan->count));
    TRY(ALLOCATE(job, edges, 2 * plan->count + 1));
    kernel->half_width = isnan(plan->request.bandwidth) ? default_half_width(&observed->to)
                                                        : plan->request.bandwidth;

    double finest = 1000 * larger(plan->bins.tolerance, 1e-15 * plan->r[plan->count - 1]);

    if (!isnan(plan->request.bandwidth) &&
        !(kernel->half_width >= finest && kernel->half_width <= MAX_COORDINATE))
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "bandwidth must be between %.3g and %g for these distances, not %g", finest,
                        MAX_COORDINATE, kernel->half_width);
    kernel->binning.moment_edges = edges;
    kernel->binning.per_sphere = points_are_3d(&observed->to.points);
    plan->prepared = kernel;
    TRY(distance_bins_build(job, edges, place_edges(plan, kernel, edges), 0,
                            &kernel->binning.bins));
    if (plan->bins.guide == NULL)
    {
        kernel->binning.shifted = (ShiftedSteps){plan->bins, kernel->half_width,
                                                 2 * plan->count - kernel->binning.bins.count};
        kernel->binning.shifted.steps.tolerance = 0;
    }
    return pair_binning_prepare(job, plan, observed, kernel->binning.bins.reach, &kernel->binning);
}

typedef struct Smoothing
{
    const CurvePlan *plan;
    const double *moments;
    double *curve;
} Smoothing;

static Status
smooth_moments(Job *job, void *context, size_t first, size_t end)
{
    const Smoothing *work = context;
    const KernelBinning *kernel = work->plan->prepared;
    double h = kernel->half_width;

    (void) job;
    for (size_t k = first; k < end; k++)
    {
        double r = work->plan->r[k], sum = 0;

        for (size_t bin = kernel->first_bin[k]; bin < kernel->end_bin[k]; bin++)
        {
            const double *moment = work->moments + bin * PAIR_MOMENTS;
            double shift = kernel->binning.moment_edges[bin] - r;

            sum += moment[0] * (h - shift) * (h + shift) - 2 * moment[1] * shift - moment[2];
        }
        work->curve[k] = sum / h / h;
    }
    return STATUS_SUCCESS;
}

static Status
apply_kernel(Job *job, const CurvePlan *plan, const double *moments, double *sums)
{
    return parallel_for(job, plan->count, 1000000 / (plan->count + 1), smooth_moments,
                        &(Smoothing){plan, moments, sums});
}

Status
kernel_sums_begin(Job *job, const CurvePlan *plan, const CurveSubject *subject, PairSums *pairs)
{
    const KernelBinning *kernel = plan->prepared;

    return pair_sums_begin(job, &kernel->binning, subject, NULL, pairs);
}

Status
kernel_sums_compute(Job *job, const CurvePlan *plan, PairSums *pairs, Correction correction,
                    double *sums)
{
    double *moments;

    TRY(ALLOCATE(job, moments, pairs->width));
    TRY(pair_sums_compute(job, pairs, correction, moments));
    TRY(apply_kernel(job, plan, moments, sums));
    job_free(job, moments);
    return STATUS_SUCCESS;
}

/*
 * In the plane, the circle's length. In a box the pairs are divided by their own spheres already,
 * which leaves the share of the kernel that lies above zero.
 */
static double
divisor_at(const KernelBinning *kernel, double r)
{
    double u = smaller(r / kernel->half_width, 1);

    return kernel->binning.per_sphere ? 0.5 + u * (3 - u * u) / 4 : 2 * M_PI * r;
}

Status
pcf_of_moments(Job *job, const CurvePlan *plan, double factor, const double *moments, double *curve)
{
    const KernelBinning *kernel = plan->prepared;
    double peak = 0.75 / kernel->half_width;

    TRY(apply_kernel(job, plan, moments, curve));
    for (size_t k = 0; k < plan->count; k++)
        curve[k] =
            ratio_or_nan(factor * peak * larger(curve[k], 0), divisor_at(kernel, plan->r[k]));
    return STATUS_SUCCESS;
}

Status
estimate_weighted_pcf(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                      const PairWeighting *weighting, double *estimates)
{
    PairSums pairs;
    double *moments;

    if (isnan(weighting->factor))
        return STATUS_SUCCESS;
    TRY(kernel_sums_begin(job, plan, subject, &pairs));
    pair_sums_set_values(job, &pairs, weighting->values);
    TRY(ALLOCATE(job, moments, pairs.width));
    for (size_t c = 0; c < plan->correction_count; c++)
    {
        TRY(pair_sums_compute(job, &pairs, plan->corrections[c], moments));
        TRY(pcf_of_moments(job, plan, weighting->factor, moments, estimates + c * plan->count));
    }
    job_free(job, moments);
    pair_sums_end(job, &pairs);
    return STATUS_SUCCESS;
}

static Status
estimate_pcf(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    PairWeighting weighting = plain_weighting(subject);

    return estimate_weighted_pcf(job, plan, subject, &weighting, estimates);
}

double
poisson_pcf(double r, double intensity)
{
    (void) r;
    (void) intensity;
    return 1;
}

const Statistic statistic_pcf = {.name = "pcf",
                                 .is_erratic = true,
                                 .options = OPTION_BANDWIDTH,
                                 .corrections = pcf_corrections,
                                 .theo = poisson_pcf,
                                 .default_rmax_3d = default_pair_rmax_3d,
                                 .theo_3d = poisson_pcf,
                                 .prepare = prepare_pcf,
                                 .estimate = estimate_pcf};
