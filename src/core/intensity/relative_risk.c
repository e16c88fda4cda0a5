#include "core/intensity/relative_risk.h"

#include <string.h>

#include "core/intensity/sigma_search.h"
#include "core/intensity/smoother.h"

const Word risk_scale_words[] = {{"probability", RISK_PROBABILITY},
                                 {"ratio", RISK_RATIO},
                                 {"log_ratio", RISK_LOG_RATIO},
                                 {NULL, 0}};

Status
split_cases(Job *job, const Pattern *pattern, const char *type, const char *control,
            CaseControl *study)
{
    Pattern typed = *pattern;
    bool *keep;

    if (control != NULL && strcmp(type, control) == 0)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Leave control out to compare with all other types.",
                             "type and control are both \"%s\"", type);

    uint32_t cases = pattern_find_type(job, pattern, type);
    uint32_t controls = control != NULL ? pattern_find_type(job, pattern, control) : NO_TYPE;

    if (pattern->labels.count > 0)
        TRY(pattern_with_types(job, pattern, &typed, NULL));
    TRY(ALLOCATE(job, keep, typed.points.count));
    for (size_t i = 0; i < typed.points.count; i++)
    {
        uint32_t own = pattern_type(&typed, i);

        TRY(job_poll_step(job, i));
        keep[i] = own != NO_TYPE && (control == NULL || own == cases || own == controls);
    }
    TRY(pattern_filter(job, &typed, keep, &study->both, NULL));
    for (size_t i = 0; i < study->both.points.count; i++)
    {
        TRY(job_poll_step(job, i));
        keep[i] = pattern_type(&study->both, i) != cases;
    }
    TRY(pattern_filter(job, &study->both, keep, &study->controls, NULL));
    TRY(pattern_of_type(job, &study->both, cases, &study->cases, NULL));
    job_free(job, keep);
    if (control == NULL && study->cases.points.count > 0 && !has_both_groups(study))
        job_warn(job, NULL, "there are no controls, because all points are of type \"%s\"", type);
    return STATUS_SUCCESS;
}

/* ---- The bandwidth ---- */

typedef struct Judge
{
    const CaseControl *study;
    double *logarithms; /* scratch, for each point */
} Judge;

static Status
sum_logarithms(Job *job, const Pattern *pattern, double sigma, double *logarithms, double *sum)
{
    Smoother smoother = {kernel_of(KERNEL_GAUSSIAN, sigma, sigma), pattern, NULL};

    TRY(smooth_logarithms_at_points(job, &smoother, logarithms));
    *sum = 0;
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        *sum += logarithms[i];
    }
    return STATUS_SUCCESS;
}

/* A point's group has the probability (sum over its own group) / (sum over both). */
static Status
likelihood_loss(Job *job, const void *context, double sigma, double *loss)
{
    const Judge *judge = context;
    double both, cases, controls;

    TRY(sum_logarithms(job, &judge->study->both, sigma, judge->logarithms, &both));
    TRY(sum_logarithms(job, &judge->study->cases, sigma, judge->logarithms, &cases));
    TRY(sum_logarithms(job, &judge->study->controls, sigma, judge->logarithms, &controls));
    *loss = both - cases - controls;
    return STATUS_SUCCESS;
}

Status
risk_bandwidth(Job *job, const CaseControl *study, double *sigma)
{
    Judge judge = {.study = study};
    Spacing spacing;

    *sigma = NAN;
    if (!has_both_groups(study))
        return STATUS_SUCCESS;
    if (study->cases.points.count == 1)
        return fall_back_on_scott(job, &study->both, "the type has only one point", sigma);
    if (study->controls.points.count == 1)
        return fall_back_on_scott(job, &study->both, "there is only one control", sigma);
    TRY(measure_spacing(job, &study->both, &spacing));
    if (isnan(spacing.range.low))
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, judge.logarithms, study->both.points.count));
    spacing.range.hint_if_low = "Repeated records do this, and so do types that never mix. Choose "
                                "a sigma yourself.";
    spacing.range.hint_if_high = "The risk shows no variation at the scales searched.";
    TRY(search_sigma(job, spacing.range, likelihood_loss, &judge, sigma));
    job_free(job, judge.logarithms);
    return STATUS_SUCCESS;
}

/* ---- The raster ---- */

/* Nothing is divided by, and no logarithm is taken of, a sum below `least`. */
static double
risk_on_scale(RiskScale scale, double cases, double controls, double least)
{
    if (scale == RISK_PROBABILITY)
        return cases + controls >= least ? cases / (cases + controls) : NAN;
    if (scale == RISK_RATIO)
        return controls >= least ? cases / controls : NAN;
    return cases >= least && controls >= least ? log(cases / controls) : NAN;
}

Status
relative_risk(Job *job, const CaseControl *study, PixelSmoothing smoothing, RiskScale scale,
              Raster *raster)
{
    double least = least_local_sum(smoothing);
    Raster cases, controls;

    TRY(local_sums(job, smoothing, &study->cases, NULL, &cases));
    TRY(local_sums(job, smoothing, &study->controls, NULL, &controls));
    for (size_t i = 0; i < raster->grid.columns * raster->grid.rows; i++)
    {
        TRY(job_poll_step(job, i));
        raster->bands[0][i] = risk_on_scale(scale, cases.bands[0][i], controls.bands[0][i], least);
        cases.bands[0][i] += controls.bands[0][i];
    }
    TRY(hide_sparse_pixels(job, smoothing, &cases, raster));
    raster_free(job, &controls);
    raster_free(job, &cases);
    return STATUS_SUCCESS;
}
