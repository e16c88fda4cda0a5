#include "core/intensity/bandwidth.h"

#include "core/intensity/density.h"
#include "core/intensity/integral.h"
#include "core/intensity/mass.h"
#include "core/intensity/scott.h"
#include "core/intensity/sigma_search.h"
#include "core/intensity/smoother.h"
#include "core/pairs/reach.h"
#include "core/summary/pair_sums.h"
#include "core/summary/statistics.h"

/* The distances at which Diggle's criterion takes K are this many to a doubling, or 0.14% apart. */
#define STEPS_PER_DOUBLING ((size_t) 512)

/* K is taken from this many doublings below the least radius; closer pairs count as that far apart.
 */
#define DOUBLINGS_BELOW 6

const Word bandwidth_words[] = {
    {"scott", BANDWIDTH_SCOTT}, {"diggle", BANDWIDTH_DIGGLE}, {"likelihood", BANDWIDTH_LIKELIHOOD},
    {"lscv", BANDWIDTH_LSCV},   {"cvl", BANDWIDTH_CVL},       {NULL, 0}};

/* ---- Berman and Diggle's mean square error ---- */

/*
 * For discs of radius h and area a, the error is, up to constants, (1 / intensity - 2 K(h) + the
 * integral of s(t) dK(t)) / a, where s(t) is the share of a disc that another covers from t away.
 * With distances in equal ratios, one table of s serves every h. The error jumps at each pair's
 * distance, so every h is tried.
 */
static Status
least_square_error(Job *job, const CurvePlan *plan, const double *k, size_t *best)
{
    double *shares, least = INFINITY;

    TRY(ALLOCATE(job, shares, plan->count));
    for (size_t below = 0; below < plan->count; below++)
    {
        double z = exp2(-(below + 0.5) / STEPS_PER_DOUBLING);

        shares[below] = (acos(z) - z * sqrt(1 - z * z)) * M_2_PI;
    }
    for (size_t i = DOUBLINGS_BELOW * STEPS_PER_DOUBLING; i + STEPS_PER_DOUBLING < plan->count; i++)
    {
        size_t diameter = i + STEPS_PER_DOUBLING;
        double error = 1 / plan->intensity - 2 * k[i] + k[0] * shares[diameter];

        TRY(job_poll(job));
        for (size_t j = 1; j <= diameter; j++)
            error += (k[j] - k[j - 1]) * shares[diameter - j];
        error /= square(plan->r[i]);
        if (error < least)
        {
            least = error;
            *best = i;
        }
    }
    job_free(job, shares);
    return STATUS_SUCCESS;
}

static Status
diggle_bandwidth(Job *job, const Pattern *pattern, Spacing spacing, double *sigma)
{
    double rmax, *r, *k;

    TRY(choose_pair_rmax(job, pattern->region, pattern_intensity(pattern), &rmax));

    size_t steps = (size_t) (STEPS_PER_DOUBLING * larger(log2(rmax / 4 / spacing.range.low), 1));
    size_t lowest = DOUBLINGS_BELOW * STEPS_PER_DOUBLING, best = lowest;
    CurveRequest request = curve_request_default(&statistic_k);
    CurvePlan plan;

    request.r_count = lowest + steps + STEPS_PER_DOUBLING + 1;
    TRY(ALLOCATE(job, r, request.r_count));
    TRY(ALLOCATE(job, k, request.r_count));
    for (size_t i = 0; i < request.r_count; i++)
        r[i] = rmax * exp2(-(double) (request.r_count - 1 - i) / STEPS_PER_DOUBLING);
    request.r = r;
    TRY(curve_plan(job, pattern, &request, &plan));
    TRY(curve_estimate(job, &plan, pattern, k));
    TRY(least_square_error(job, &plan, k, &best));
    *sigma = r[best] / 2;
    warn_of_range_end(job, (SigmaRange){r[lowest] / 2, .high = rmax / 4}, *sigma);
    return STATUS_SUCCESS;
}

/* ---- Criteria of the estimate at the points ---- */

typedef struct Judge
{
    const Pattern *pattern;
    double *values, *masses; /* scratch, for each point */
} Judge;

static Status
likelihood_loss(Job *job, const void *context, double sigma, double *loss)
{
    const Judge *judge = context;
    Smoother smoother = {kernel_of(KERNEL_GAUSSIAN, sigma, sigma), judge->pattern, NULL};

    TRY(smooth_logarithms_at_points(job, &smoother, judge->values));
    TRY(kernel_mass_at_points(job, &smoother.kernel, judge->pattern, judge->masses));
    TRY(density_integral(job, judge->pattern, sigma, false, loss));
    for (size_t i = 0; i < judge->pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        *loss -= judge->values[i] - log(judge->masses[i]);
    }
    return STATUS_SUCCESS;
}

static Status
least_squares_loss(Job *job, const void *context, double sigma, double *loss)
{
    const Judge *judge = context;
    DensityOptions options = {KERNEL_GAUSSIAN, sigma, sigma, .edge = EDGE_UNIFORM};

    TRY(density_at_points(job, judge->pattern, &options, true, judge->values));
    TRY(density_integral(job, judge->pattern, sigma, true, loss));
    for (size_t i = 0; i < judge->pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        *loss -= 2 * judge->values[i];
    }
    return STATUS_SUCCESS;
}

/* Cronie and van Lieshout: the reciprocals of the true intensity add up to the area, on average. */
static Status
area_loss(Job *job, const void *context, double sigma, double *loss)
{
    const Judge *judge = context;
    DensityOptions options = {KERNEL_GAUSSIAN, sigma, sigma, .edge = EDGE_NONE};
    double area = 0;

    TRY(density_at_points(job, judge->pattern, &options, false, judge->values));
    for (size_t i = 0; i < judge->pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        area += 1 / judge->values[i];
    }
    *loss = square(log(area / judge->pattern->region->area));
    return STATUS_SUCCESS;
}

/* A sum of profiles is between 1 and n, so the root lies well within these. */
static SigmaRange
area_range(const Pattern *pattern)
{
    double widest = sqrt(pattern->region->area / (2 * M_PI));

    return (SigmaRange){widest / sqrt(pattern->points.count) / 1.5, .high = 1.5 * widest};
}

static Status
judged_bandwidth(Job *job, const Pattern *pattern, SigmaLoss loss, SigmaRange range, double *sigma)
{
    Judge judge = {.pattern = pattern};

    TRY(ALLOCATE(job, judge.values, 2 * pattern->points.count));
    judge.masses = judge.values + pattern->points.count;
    TRY(search_sigma(job, range, loss, &judge, sigma));
    job_free(job, judge.values);
    return STATUS_SUCCESS;
}

Status
select_bandwidth(Job *job, const Pattern *pattern, BandwidthMethod method, double *sigma)
{
    Spacing spacing;

    *sigma = NAN;
    if (pattern->points.count < 2)
        return STATUS_SUCCESS;
    if (method == BANDWIDTH_SCOTT)
        return scott_bandwidth(job, pattern, sigma);
    TRY(measure_spacing(job, pattern, &spacing));
    if (isnan(spacing.range.low))
        return STATUS_SUCCESS;
    if (method == BANDWIDTH_DIGGLE)
        return diggle_bandwidth(job, pattern, spacing, sigma);
    if (method == BANDWIDTH_CVL)
        return judged_bandwidth(job, pattern, area_loss, area_range(pattern), sigma);
    if (method == BANDWIDTH_LSCV)
        return judged_bandwidth(job, pattern, least_squares_loss, spacing.range, sigma);

    /* The likelihood rises until sigma is about 0.7 of this distance. */
    spacing.range.low = larger(spacing.range.low, spacing.root_mean_square / 3);
    return judged_bandwidth(job, pattern, likelihood_loss, spacing.range, sigma);
}
