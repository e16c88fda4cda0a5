/* Ripley's K and Besag's L. */
#include "core/summary/pair_sums.h"
#include "core/summary/statistics.h"

static const Word corrections[] = {
    {"isotropic", CORRECTION_ISOTROPIC}, {"iso", CORRECTION_ISOTROPIC},
    {"ripley", CORRECTION_ISOTROPIC},    {"translation", CORRECTION_TRANSLATION},
    {"trans", CORRECTION_TRANSLATION},   {"border", CORRECTION_BORDER},
    {"none", CORRECTION_NONE},           {NULL, 0}};

static Status
prepare_k(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    PairBinning *binning;

    TRY(ALLOCATE(job, binning, 1));
    *binning = (PairBinning){.bins = plan->bins};
    plan->prepared = binning;
    return pair_binning_prepare(job, plan, observed, binning);
}

/* Turns totals over the points further than r from the boundary into their mean over lambda. */
static Status
divide_by_sample(Job *job, const CurvePlan *plan, PairSums *pairs, double *curve)
{
    size_t remaining = pairs->subject->from.points.count, *leaving;
    const double *distances;

    TRY(pair_sums_boundary_distances(job, pairs, &distances));
    TRY(ALLOCATE_ZEROED(job, leaving, plan->count + 1));
    for (size_t i = 0; i < remaining; i++)
    {
        TRY(job_poll_step(job, i));
        if (distances[i] <= plan->bins.reach + plan->bins.tolerance)
            leaving[distance_bin(&plan->bins, distances[i])]++;
    }
    for (size_t k = 0; k < plan->count; k++)
    {
        remaining -= leaving[k];
        curve[k] = ratio_or_nan(curve[k], remaining * pattern_intensity(&pairs->subject->to));
    }
    job_free(job, leaving);
    return STATUS_SUCCESS;
}

static Status
estimate_k(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    PairSums pairs;
    double *sums;

    if (subject_pair_count(subject) == 0)
        return STATUS_SUCCESS;
    TRY(pair_sums_begin(job, plan->prepared, subject, &pairs));
    TRY(ALLOCATE(job, sums, pairs.width));
    for (size_t c = 0; c < plan->correction_count; c++)
    {
        bool border = plan->corrections[c] == CORRECTION_BORDER;
        double *curve = estimates + c * plan->count;
        double total = 0, scale = border ? 1 : plan->region->area / subject_pair_count(subject);

        TRY(pair_sums_compute(job, &pairs, plan->corrections[c], sums));
        for (size_t k = 0; k < plan->count; k++)
        {
            total += sums[k];
            curve[k] = total * scale;
        }
        if (border)
            TRY(divide_by_sample(job, plan, &pairs, curve));
    }
    job_free(job, sums);
    pair_sums_end(job, &pairs);
    return STATUS_SUCCESS;
}

static Status
estimate_l(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    TRY(estimate_k(job, plan, subject, estimates));
    for (size_t i = 0; i < plan->correction_count * plan->count; i++)
        estimates[i] = sqrt(estimates[i] / M_PI);
    return STATUS_SUCCESS;
}

static double
poisson_k(double r, double intensity)
{
    (void) intensity;
    return M_PI * r * r;
}

static double
poisson_l(double r, double intensity)
{
    (void) intensity;
    return r;
}

const Statistic statistic_k = {.name = "K",
                               .corrections = corrections,
                               .default_rmax = default_pair_rmax,
                               .theo = poisson_k,
                               .prepare = prepare_k,
                               .estimate = estimate_k};

const Statistic statistic_l = {.name = "L",
                               .corrections = corrections,
                               .default_rmax = default_pair_rmax,
                               .theo = poisson_l,
                               .prepare = prepare_k,
                               .estimate = estimate_l};
