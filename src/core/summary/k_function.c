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

Status
weigh_border_sample(Job *job, const CurvePlan *plan, PairSums *pairs, const double *weights,
                    double *sample)
{
    const Points *points = &pairs->subject->from.points;
    size_t bins = plan->count + 1;
    const double *distances;

    TRY(pair_sums_boundary_distances(job, pairs, &distances));
    for (size_t i = 0; i < points->count; i++)
    {
        size_t leaving = distances[i] > plan->bins.reach + plan->bins.tolerance
                             ? plan->count
                             : distance_bin(&plan->bins, distances[i]);

        TRY(job_poll_step(job, i));
        if (leaving > 0)
            sample[(pairs->type_count > 1 ? points->types[i] * bins : 0) + leaving - 1] +=
                weights != NULL ? weights[i] : 1;
    }
    for (size_t i = pairs->type_count * bins; i-- > 0;)
        sample[i] += (i + 1) % bins != 0 ? sample[i + 1] : 0;
    return STATUS_SUCCESS;
}

void
accumulate_k(const CurvePlan *plan, const PairWeighting *weighting, const double *sums,
             const double *uncorrected, const double *sample, double *curve)
{
    double total = 0, magnitude = 0;

    for (size_t k = 0; k < plan->count; k++)
    {
        total += sums[k];
        curve[k] = total * weighting->factor;
        if (sample == NULL)
            continue;

        /* Taking all pairs out again leaves rounding, which is no estimate. */
        magnitude += fabs(uncorrected[k]);
        curve[k] = ratio_or_nan(
            fabs(total) > 1e-14 * magnitude ? total * weighting->border_factor : 0, sample[k]);
    }
}

/* There is a weighting for each pair of types that the sums are split by. NaN factors skip one. */
static Status
read_off_k(Job *job, const CurvePlan *plan, PairSums *pairs, const PairWeighting *weightings,
           double *estimates)
{
    size_t types = pairs->type_count, bins = plan->count + 1;
    double *sums, *sample;

    TRY(ALLOCATE(job, sums, pairs->width));
    TRY(ALLOCATE_ZEROED(job, sample, types * bins));
    if (curve_has_correction(plan, CORRECTION_BORDER))
        TRY(weigh_border_sample(job, plan, pairs, weightings->border_weights, sample));
    for (size_t c = 0; c < plan->correction_count; c++)
    {
        bool border = plan->corrections[c] == CORRECTION_BORDER;

        TRY(pair_sums_compute(job, pairs, plan->corrections[c], sums));
        for (size_t pair = 0; pair < types * types; pair++)
        {
            TRY(job_poll(job));
            if (!isnan(weightings[pair].factor))
                accumulate_k(plan, &weightings[pair], sums + pair * bins,
                             border ? pairs->uncorrected + pair * bins : NULL,
                             border ? sample + pair / types * bins : NULL,
                             estimates + (pair * plan->correction_count + c) * plan->count);
        }
    }
    job_free(job, sample);
    job_free(job, sums);
    pair_sums_end(job, pairs);
    return STATUS_SUCCESS;
}

Status
estimate_weighted_k(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                    const PairWeighting *weighting, double *estimates)
{
    PairSums pairs;

    if (isnan(weighting->factor))
        return STATUS_SUCCESS;
    TRY(pair_sums_begin(job, plan->prepared, subject, weighting->scales, &pairs));
    pair_sums_set_values(job, &pairs, weighting->values);
    return read_off_k(job, plan, &pairs, weighting, estimates);
}

PairWeighting
plain_weighting(const CurveSubject *subject)
{
    return (PairWeighting){
        .factor = ratio_or_nan(pattern_size(&subject->to), subject_pair_count(subject)),
        .border_factor = 1 / pattern_intensity(&subject->to)};
}

Status
estimate_k_of_all_types(Job *job, const CurvePlan *plan, const Pattern *typed, double *estimates)
{
    CurveSubject all = {.from = *typed, .to = *typed, .same = true}, sizes = all;
    size_t types = typed->labels.count, *counts;
    PairWeighting *weightings;
    PairSums pairs;

    TRY(pattern_count_types(job, typed, &counts));
    TRY(ALLOCATE(job, weightings, types * types));
    for (size_t pair = 0; pair < types * types; pair++)
    {
        TRY(job_poll_step(job, pair));
        sizes.from.points.count = counts[pair / types];
        sizes.to.points.count = counts[pair % types];
        sizes.same = pair / types == pair % types;
        weightings[pair] = plain_weighting(&sizes);
    }
    TRY(pair_sums_begin(job, plan->prepared, &all, NULL, &pairs));
    TRY(pair_sums_split_by_type(job, &pairs));
    return read_off_k(job, plan, &pairs, weightings, estimates);
}

void
convert_k_to_l(double *estimates, size_t count)
{
    for (size_t i = 0; i < count; i++)
        estimates[i] = sqrt(estimates[i] / M_PI);
}

Status
estimate_k(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    PairWeighting weighting = plain_weighting(subject);

    return estimate_weighted_k(job, plan, subject, &weighting, estimates);
}

/* Lotwick and Silverman (1982) weigh the estimate from each type by the count of the other. */
static Status
estimate_k_or_pooled(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                     double *estimates)
{
    size_t count = plan->correction_count * plan->count;
    double from = subject->from.points.count, to = subject->to.points.count, *reverse;

    TRY(estimate_k(job, plan, subject, estimates));
    if (!plan->request.pooled || subject->same)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, reverse, count));
    fill_doubles(reverse, count, NAN);
    TRY(estimate_k(job, plan, &(CurveSubject){.from = subject->to, .to = subject->from}, reverse));
    for (size_t i = 0; i < count; i++)
        estimates[i] = (to * estimates[i] + from * reverse[i]) / (from + to);
    return STATUS_SUCCESS;
}

static Status
estimate_l(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    size_t count = plan->correction_count * plan->count;

    TRY(estimate_k_or_pooled(job, plan, subject, estimates));
    if (points_are_3d(&subject->to.points))
        for (size_t i = 0; i < count; i++)
            estimates[i] = ball_radius(estimates[i]);
    else
        convert_k_to_l(estimates, count);
    return STATUS_SUCCESS;
}

double
poisson_k(double r, double intensity)
{
    (void) intensity;
    return M_PI * r * r;
}

static double
poisson_k_3d(double r, double intensity)
{
    (void) intensity;
    return ball_volume(r);
}

double
poisson_l(double r, double intensity)
{
    (void) intensity;
    return r;
}

const Statistic statistic_k = {.name = "K",
                               .options = OPTION_POOLED,
                               .corrections = k_corrections,
                               .theo = poisson_k,
                               .default_rmax_3d = default_pair_rmax_3d,
                               .theo_3d = poisson_k_3d,
                               .prepare = prepare_k,
                               .estimate = estimate_k_or_pooled};

const Statistic statistic_l = {.name = "L",
                               .options = OPTION_POOLED,
                               .corrections = k_corrections,
                               .theo = poisson_l,
                               .default_rmax_3d = default_pair_rmax_3d,
                               .theo_3d = poisson_l,
                               .prepare = prepare_k,
                               .estimate = estimate_l};
