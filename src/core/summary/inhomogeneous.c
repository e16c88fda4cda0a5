/*
 * K, L and the pair correlation function where the intensity varies: by weighting each pair
 * (Baddeley, Møller and Waagepetersen 2000), or by rescaling its distance (Hahn and others 2003).
 */
#include <string.h>

#include "core/summary/pair_functions.h"
#include "core/summary/statistics.h"

/* In mean spacings of the points, which is the unit of a scaled distance. */
#define DEFAULT_SCALED_RMAX 2.5

/* One over the intensity at each point of a pattern, and 0 for a point that is left out. */
typedef struct Reciprocals
{
    double *values;
    size_t used;
    double total;
} Reciprocals;

/* NaN for a type that the population lacks. */
static Status
find_share(Job *job, const Pattern *population, const char *type, double *share)
{
    size_t *counts;

    *share = 1;
    if (population == NULL || type == NULL)
        return STATUS_SUCCESS;
    *share = NAN;
    TRY(pattern_count_types(job, population, &counts));
    for (size_t i = 0; i < population->labels.count; i++)
        if (strcmp(population->labels.names[i], type) == 0)
            *share = (double) counts[i] / (double) population->points.count;
    job_free(job, counts);
    return STATUS_SUCCESS;
}

static Status
find_reciprocals(Job *job, const CurvePlan *plan, const Pattern *pattern, const char *type,
                 Reciprocals *result)
{
    const IntensitySource *source = &plan->request.intensity;
    const Points *points = &pattern->points;
    double largest = 0, share, *values;

    TRY(find_share(job, source->population, type, &share));
    TRY(ALLOCATE(job, values, points->count));
    TRY(source->at_points(job, source->data, pattern, type, values));
    *result = (Reciprocals){.values = values};
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (values[i] < 1e-150 || values[i] > 1e150)
            return job_fail(
                job, STATUS_INVALID_ARGUMENT,
                "the intensity must be positive and finite at every point, but it is %g "
                "at (%.15g, %.15g)",
                values[i], points->x[i], points->y[i]);
        values[i] *= share;
        result->used += !isnan(values[i]);
        values[i] = isnan(values[i]) ? 0 : 1 / values[i];
        result->total += values[i];
        largest = larger(values[i], largest);
    }
    if (result->used < points->count)
        job_warn(job, NULL, "left out %zu of %zu points, at which the intensity has no value",
                 points->count - result->used, points->count);
    else if (points->count > 10 && largest > result->total / 2)
        job_warn(job, "Use a smoother intensity, such as one with a larger sigma.",
                 "one point lies where the intensity is so low that it outweighs all the others");
    return STATUS_SUCCESS;
}

/* What makes the reciprocals add up to the region's area, as they do on average. */
static double
renormaliser(const CurvePlan *plan, const Reciprocals *reciprocals)
{
    return plan->request.renormalise ? plan->region->area / reciprocals->total : 1;
}

/* Leaves the factor NaN if there are too few points. */
static Status
weigh_by_intensity(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                   PairWeighting *weighting)
{
    const CurveRequest *request = &plan->request;
    Reciprocals from, to;

    weighting->factor = NAN;
    if (subject_pair_count(subject) == 0)
        return STATUS_SUCCESS;
    TRY(find_reciprocals(job, plan, &subject->to, request->to_type, &to));
    from = to;
    if (!subject->same)
        TRY(find_reciprocals(job, plan, &subject->from, request->from_type, &from));
    if (from.used == 0 || to.used < (subject->same ? 2 : 1))
        return STATUS_SUCCESS;

    double correction = sqrt(renormaliser(plan, &from)) * sqrt(renormaliser(plan, &to));

    *weighting = (PairWeighting){.values = {multiply_values, from.values, to.values},
                                 .factor = correction / plan->region->area,
                                 .border_factor = correction,
                                 .border_weights = from.values};
    return STATUS_SUCCESS;
}

static Status
estimate_k_inhom(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    PairWeighting weighting;

    TRY(weigh_by_intensity(job, plan, subject, &weighting));
    return estimate_weighted_k(job, plan, subject, &weighting, estimates);
}

static Status
estimate_l_inhom(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    TRY(estimate_k_inhom(job, plan, subject, estimates));
    convert_k_to_l(estimates, plan->correction_count * plan->count);
    return STATUS_SUCCESS;
}

static Status
estimate_pcf_inhom(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    PairWeighting weighting;

    TRY(weigh_by_intensity(job, plan, subject, &weighting));
    return estimate_weighted_pcf(job, plan, subject, &weighting, estimates);
}

/* ---- Locally scaled K ---- */

static double
default_scaled_rmax(const Region *region, double intensity)
{
    (void) region;
    (void) intensity;
    return DEFAULT_SCALED_RMAX;
}

static Status
prepare_k_scaled(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    double per_spacing = sqrt(larger(pattern_intensity(&observed->to), 1 / plan->region->area));
    PairBinning *binning;

    if (!observed->same)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the scaled K is not defined between types");

    /* Ties and the table of overlaps go by real distances; beyond the table the overlap is exact.
     */
    TRY(distance_bins_build(job, plan->r, plan->count, plan->region->tolerance * per_spacing,
                            &plan->bins));
    TRY(ALLOCATE(job, binning, 1));
    *binning = (PairBinning){.bins = plan->bins};
    plan->prepared = binning;
    return pair_binning_prepare(job, plan, observed, 4 * plan->bins.reach / per_spacing, binning);
}

static Status
estimate_k_scaled(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    CurveSubject known = {.same = true};
    Reciprocals reciprocals;
    bool *keep;

    if (subject_pair_count(subject) == 0)
        return STATUS_SUCCESS;
    TRY(find_reciprocals(job, plan, &subject->to, plan->request.to_type, &reciprocals));
    if (reciprocals.used < 2)
        return STATUS_SUCCESS;

    double *scales = reciprocals.values, correction = renormaliser(plan, &reciprocals);

    TRY(ALLOCATE(job, keep, subject->to.points.count));
    for (size_t i = 0, kept = 0; i < subject->to.points.count; i++)
    {
        keep[i] = scales[i] > 0;
        if (keep[i])
            scales[kept++] = 1 / sqrt(scales[i] * correction);
    }
    TRY(pattern_filter(job, &subject->to, keep, &known.to, NULL));
    known.from = known.to;
    return estimate_weighted_k(job, plan, &known,
                               &(PairWeighting){.scales = scales, .factor = 1.0 / reciprocals.used},
                               estimates);
}

const Statistic statistic_k_inhom = {.name = "K_inhom",
                                     .options = OPTION_INTENSITY,
                                     .corrections = k_corrections,
                                     .theo = poisson_k,
                                     .prepare = prepare_k,
                                     .estimate = estimate_k_inhom};

const Statistic statistic_l_inhom = {.name = "L_inhom",
                                     .options = OPTION_INTENSITY,
                                     .corrections = k_corrections,
                                     .theo = poisson_l,
                                     .prepare = prepare_k,
                                     .estimate = estimate_l_inhom};

const Statistic statistic_pcf_inhom = {.name = "pcf_inhom",
                                       .is_erratic = true,
                                       .options = OPTION_INTENSITY | OPTION_BANDWIDTH,
                                       .corrections = pcf_corrections,
                                       .theo = poisson_pcf,
                                       .prepare = prepare_pcf,
                                       .estimate = estimate_pcf_inhom};

const Statistic statistic_k_scaled = {.name = "K_scaled",
                                      .options = OPTION_INTENSITY,
                                      .corrections = pcf_corrections,
                                      .default_rmax = default_scaled_rmax,
                                      .theo = poisson_k,
                                      .prepare = prepare_k_scaled,
                                      .estimate = estimate_k_scaled};
