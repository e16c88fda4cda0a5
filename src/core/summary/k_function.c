/* Ripley's K and Besag's L. */
#include "core/summary/pair_functions.h"
#include "core/summary/statistics.h"

const Word k_corrections[] = {
    {"isotropic", CORRECTION_ISOTROPIC}, {"iso", CORRECTION_ISOTROPIC},
    {"ripley", CORRECTION_ISOTROPIC},    {"translation", CORRECTION_TRANSLATION},
    {"trans", CORRECTION_TRANSLATION},   {"border", CORRECTION_BORDER},
    {"none", CORRECTION_NONE},           {NULL, 0}};

Status
prepare_k(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    PairBinning *binning;

    TRY(ALLOCATE(job, binning, 1));
    *binning = (PairBinning){.bins = plan->bins};
    plan->prepared = binning;
    return pair_binning_prepare(job, plan, observed, plan->bins.reach, binning);
}

/* Turns totals over the points further than r from the boundary into their mean. */
static Status
divide_by_sample(Job *job, const CurvePlan *plan, PairSums *pairs, double *curve)
{
    const double *distances, *values = pairs->values.from;
    double remaining = 0, *leaving;

    TRY(pair_sums_boundary_distances(job, pairs, &distances));
    TRY(ALLOCATE_ZEROED(job, leaving, plan->count + 1));
    for (size_t i = 0; i < pairs->subject->from.points.count; i++)
    {
        TRY(job_poll_step(job, i));
        if (distances[i] <= plan->bins.reach + plan->bins.tolerance)
            leaving[distance_bin(&plan->bins, distances[i])] += values != NULL ? values[i] : 1;
        else
            remaining += values != NULL ? values[i] : 1;
    }
    for (size_t k = plan->count; k-- > 0;)
    {
        remaining += leaving[k + 1];
        curve[k] = ratio_or_nan(curve[k], remaining);
    }
    job_free(job, leaving);
    return STATUS_SUCCESS;
}

Status
estimate_weighted_k(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                    const PairWeighting *weighting, double *estimates)
{
    PairSums pairs;
    double *sums;

    TRY(pair_sums_begin(job, plan->prepared, subject, weighting->scales, &pairs));
    pair_sums_set_values(job, &pairs, weighting->values);
    TRY(ALLOCATE(job, sums, pairs.width));
    for (size_t c = 0; c < plan->correction_count; c++)
    {
        bool border = plan->corrections[c] == CORRECTION_BORDER;
        double *curve = estimates + c * plan->count, total = 0, before_taking_out = 0;

        TRY(pair_sums_compute(job, &pairs, plan->corrections[c], sums));
        for (size_t k = 0; k < plan->count; k++)
        {
            total += sums[k];
            before_taking_out += border ? pairs.uncorrected[k] : 0;

            /* Taking all pairs out again leaves rounding, which is no estimate. */
            curve[k] = (total > 1e-14 * before_taking_out ? total : 0) *
                       (border ? weighting->border_factor : weighting->factor);
        }
        if (border)
            TRY(divide_by_sample(job, plan, &pairs, curve));
    }
    job_free(job, sums);
    pair_sums_end(job, &pairs);
    return STATUS_SUCCESS;
}

PairWeighting
plain_weighting(const CurveSubject *subject)
{
    return (PairWeighting){.factor = subject->to.region->area / subject_pair_count(subject),
                           .border_factor = 1 / pattern_intensity(&subject->to)};
}

void
convert_k_to_l(const CurvePlan *plan, double *estimates)
{
    for (size_t i = 0; i < plan->correction_count * plan->count; i++)
        estimates[i] = sqrt(estimates[i] / M_PI);
}

static Status
estimate_k(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    PairWeighting weighting = plain_weighting(subject);

    if (subject_pair_count(subject) == 0)
        return STATUS_SUCCESS;
    return estimate_weighted_k(job, plan, subject, &weighting, estimates);
}

static Status
estimate_l(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    TRY(estimate_k(job, plan, subject, estimates));
    convert_k_to_l(plan, estimates);
    return STATUS_SUCCESS;
}

double
poisson_k(double r, double intensity)
{
    (void) intensity;
    return M_PI * r * r;
}

double
poisson_l(double r, double intensity)
{
    (void) intensity;
    return r;
}

const Statistic statistic_k = {.name = "K",
                               .corrections = k_corrections,
                               .default_rmax = default_pair_rmax,
                               .theo = poisson_k,
                               .prepare = prepare_k,
                               .estimate = estimate_k};

const Statistic statistic_l = {.name = "L",
                               .corrections = k_corrections,
                               .default_rmax = default_pair_rmax,
                               .theo = poisson_l,
                               .prepare = prepare_k,
                               .estimate = estimate_l};
