#include "core/testing/clark_evans.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

#include "core/simulate/sampler.h"
#include "core/summary/neighbours.h"

/* With fewer points the mean distance is too skewed for the normal law. */
#define NORMAL_MIN_POINTS 8

/* The reference patterns hold about this many points in all. */
#define REFERENCE_POINTS 2e6
#define MIN_REFERENCES 40
#define MAX_REFERENCES 1000

typedef struct UniformMeans
{
    Sampler sampler;
    size_t count;
    double *means;
} UniformMeans;

static Status
simulate_mean(Job *job, void *context, size_t number, Random *random)
{
    const UniformMeans *work = context;
    PatternSummary summary;
    Pattern pattern;

    TRY(simulate_uniform(job, &work->sampler, work->count, random, &pattern));
    TRY(summarise_pattern(job, &pattern, &summary));
    work->means[number] = summary.mean_nn;
    return STATUS_SUCCESS;
}

static Status
simulate_means(Job *job, const Region *region, size_t count, const MonteCarlo *simulations,
               double **means)
{
    UniformMeans work = {.count = count};

    TRY(sampler_build(job, region, &work.sampler));
    TRY(ALLOCATE(job, work.means, simulations->count));
    *means = work.means;
    return run_simulations(job, &simulations->random, simulations->count, simulate_mean, &work);
}

/*
 * Donnelly's formulas suit compact rectangles. Their corner term grows with the perimeter, and
 * within these bounds its excess over a square's stays below a tenth of a standard deviation. Gives
 * false outside them.
 */
static bool
donnelly_moments(const Region *region, double n, NearestMoments *moments)
{
    double perimeter = 2 * (width_of(region->box) + height_of(region->box));
    double elongation = perimeter / sqrt(region->area), spacing = sqrt(region->area / n);

    *moments = (NearestMoments){.mean = spacing / 2 + (0.0514 + 0.0412 / sqrt(n)) * perimeter / n,
                                .deviation =
                                    sqrt(0.0703 * region->area + 0.037 * perimeter * spacing) / n};
    return region->is_rectangle && n >= NORMAL_MIN_POINTS && elongation <= 10 &&
           elongation - 4 <= 0.4 * sqrt(n);
}

Status
nearest_moments(Job *job, const Region *region, size_t count, uint64_t variant,
                NearestMoments *moments)
{
    double n = (double) count;

    if (donnelly_moments(region, n, moments))
        return STATUS_SUCCESS;

    /* The error of a few references would bias every test alike, were they always the same. */
    size_t references = (size_t) clamp(REFERENCE_POINTS / n, MIN_REFERENCES, MAX_REFERENCES);
    MonteCarlo fixed = {references, random_stream(references < MAX_REFERENCES ? variant : 0,
                                                  "Clark-Evans references")};
    double *means;

    TRY(simulate_means(job, region, count, &fixed, &means));
    *moments = (NearestMoments){gsl_stats_mean(means, 1, references),
                                gsl_stats_sd(means, 1, references), references};
    job_free(job, means);
    return STATUS_SUCCESS;
}

Tails
nearest_tails(const NearestMoments *moments, double mean_distance)
{
    double z = ratio_or_nan(mean_distance - moments->mean, moments->deviation);
    double k = (double) moments->references;

    if (moments->references == 0 || isnan(z))
        return normal_tails(z);
    z /= sqrt(1 + 1 / k);
    return (Tails){gsl_cdf_tdist_P(z, k - 1), gsl_cdf_tdist_Q(z, k - 1)};
}

typedef struct Comparison
{
    double expected;
    Tails tails;
} Comparison;

static Status
compare_with_moments(Job *job, const Pattern *pattern, const PatternSummary *observed,
                     Comparison *comparison)
{
    /* Rounded, so that it does not depend on the origin, the unit or the processor. */
    uint64_t variant = (uint64_t) smaller(1e5 * observed->clark_evans, 1e18);
    NearestMoments moments;

    TRY(nearest_moments(job, pattern->region, observed->count, variant, &moments));
    *comparison = (Comparison){moments.mean, nearest_tails(&moments, observed->mean_nn)};
    return STATUS_SUCCESS;
}

static Status
compare_with_simulations(Job *job, const Pattern *pattern, const PatternSummary *observed,
                         const MonteCarlo *simulations, Comparison *comparison)
{
    NearestMoments moments;
    double *means;

    TRY(simulate_means(job, pattern->region, observed->count, simulations, &means));
    comparison->tails = monte_carlo_tails(observed->mean_nn, means, simulations->count, 1);
    comparison->expected = donnelly_moments(pattern->region, (double) observed->count, &moments)
                               ? moments.mean
                               : gsl_stats_mean(means, 1, simulations->count);
    job_free(job, means);
    return STATUS_SUCCESS;
}

TestResult
clark_evans_blank(Alternative alternative)
{
    return test_result("Clark-Evans", word_name(alternative_words, alternative));
}

Status
clark_evans_test(Job *job, const Pattern *pattern, Alternative alternative,
                 const MonteCarlo *simulations, TestResult *result)
{
    size_t count = pattern->points.count;
    PatternSummary observed;
    Comparison comparison;

    *result = clark_evans_blank(alternative);
    result->n = (double) count;
    if (!test_has_enough_points(result))
        return STATUS_SUCCESS;
    TRY(summarise_pattern(job, pattern, &observed));
    if (simulations->count > 0)
        TRY(compare_with_simulations(job, pattern, &observed, simulations, &comparison));
    else
        TRY(compare_with_moments(job, pattern, &observed, &comparison));
    if (simulations->count > 0)
        result->nsim = (double) simulations->count;
    else if (count < NORMAL_MIN_POINTS)
        test_note(result, "with fewer than %d points the p-value may be inaccurate without nsim",
                  NORMAL_MIN_POINTS);
    result->statistic = ratio_or_nan(observed.mean_nn, comparison.expected);
    result->p_value = p_value_for(alternative, comparison.tails.lower, comparison.tails.upper);
    if (observed.duplicates > 0)
        test_note(result, "%zu of %zu points repeat another's place, which counts as clustering",
                  observed.duplicates, count);
    return STATUS_SUCCESS;
}
