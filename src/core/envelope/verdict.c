#include "core/envelope/verdict.h"

#include <string.h>

#include "core/base/numeric.h"
#include "core/checks/rounding.h"
#include "core/envelope/extremeness.h"
#include "core/envelope/two_stage.h"

#define MOST_TWO_STAGE_SIMULATIONS 10000

/* Stacks are remarked on if this share of the points lies on another. */
#define NOTABLY_STACKED 0.01

#define OFF_CENTRE                                                                                 \
    "the simulations lie far from theo, which deviations are measured from, so a departure "       \
    "towards "                                                                                     \
    "theo goes unseen"

CurveTest
curve_test_for(const Statistic *statistic, CurveTest test)
{
    return test != TEST_AUTO ? test : statistic->is_erratic ? TEST_ERL : TEST_DCLF;
}

/* ---- The simulations and their centre ---- */

static Status
simulate(Job *job, Envelope *envelope)
{
    const NullModel *null = &envelope->null;

    if (envelope->two_stage && envelope->nsim > MOST_TWO_STAGE_SIMULATIONS)
        return job_fail_hint(job, STATUS_LIMIT_EXCEEDED, "It runs nsim times nsim simulations.",
                             "nsim must be at most %d with two_stage, not %zu",
                             MOST_TWO_STAGE_SIMULATIONS, envelope->nsim);
    TRY(envelope_simulate(job, &envelope->plan, null, envelope->nsim, &envelope->random,
                          &envelope->set));
    if (null->simulator != NULL)
        model_simulator_warn(job, null->simulator);
    if (envelope->two_stage && null->refit == NULL && envelope->set.nsim > 0)
        job_warn(
            job, NULL,
            "two_stage changes nothing, because the null model was not fitted to these points");
    envelope->two_stage &= null->refit != NULL && envelope->set.nsim > 0;
    return STATUS_SUCCESS;
}

/* Whether the curves' bias exceeds their spread, and beyond what chance gives their mean. */
static Status
is_off_centre(Job *job, const CurveSet *set, bool *is_off)
{
    double curves = set->nsim + 1.0, bias = 0, variance = 0, *mean;

    TRY(curve_set_mean(job, set, 0, &mean));
    for (size_t k = 0; k < set->count; k++)
    {
        if (mean[set->count + k] < curves || isnan(set->centre[k]))
            continue;
        TRY(job_poll(job));
        bias += square(mean[k] - set->centre[k]);
        for (size_t number = 0; number <= set->nsim; number++)
            variance += square(curve_set_curve(set, number)[k] - mean[k]) / curves;
    }
    *is_off = bias > larger(1, 16 / curves) * variance;
    return STATUS_SUCCESS;
}

/*
 * Deviations from a theo that the simulations miss show only that bias, so then the mean takes its
 * place. A method that the user named keeps theo, unless the estimator has no edge correction and
 * the null model was left to us.
 */
static Status
choose_centre(Job *job, Envelope *envelope, bool method_is_named, bool *is_off)
{
    CurveSet *set = &envelope->set;
    bool is_uncorrected = curve_has_correction(&envelope->plan, CORRECTION_NONE);

    *is_off = false;
    if (set->centre == NULL || set->nsim == 0)
        return STATUS_SUCCESS;
    TRY(is_off_centre(job, set, is_off));
    if (envelope->two_stage || (is_uncorrected ? !(method_is_named && envelope->null_is_named)
                                               : *is_off && !method_is_named))
    {
        set->centre = NULL;
        *is_off = false;
    }
    return STATUS_SUCCESS;
}

/* ---- Caveats ---- */

/* Estimating the intensity anew in each simulation makes up for having fitted it, but for no more.
 */
static bool
is_conservative(const Envelope *envelope)
{
    const IntensitySource *intensity = &envelope->plan.request.intensity;
    bool is_estimated_anew = intensity->estimate_anew != NULL || intensity->kernel != NULL;

    return envelope->null.refit != NULL && !envelope->two_stage &&
           !(envelope->null.is_independent && is_estimated_anew);
}

/* The simulations have neither stacks nor rounding, so either can reject the null model. */
static Status
note_coordinates(Job *job, const Pattern *pattern, bool rejects, TestResult *result)
{
    size_t count = pattern->points.count, stacked = 0;
    Addresses addresses;
    Rounding rounding;
    bool *is_rounded;

    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        stacked += !begins_address(&pattern->points, i);
    }
    if (stacked > 0 && stacked >= NOTABLY_STACKED * count)
        test_note(result,
                  "%zu of %zu points lie exactly on another, which counts as clustering (see "
                  "pp_check)",
                  stacked, count);
    if (!rejects)
        return STATUS_SUCCESS;
    TRY(ALLOCATE_ZEROED(job, is_rounded, count));
    TRY(addresses_build(job, pattern, &addresses));
    TRY(find_rounding(job, &addresses, &rounding, is_rounded));
    if (rounding.step > 0)
        test_note(result,
                  "the coordinates are rounded to about %g, which alone can reject the null model "
                  "at such distances (see pp_check)",
                  roughly(rounding.step));
    return STATUS_SUCCESS;
}

static Status
note_assumptions(Job *job, const Envelope *envelope, TestResult *result)
{
    const NullModel *null = &envelope->null;
    const CurveRequest *request = &envelope->plan.request;
    bool rejects = result->p_value <= 0.05;

    if (null->description != NULL)
        test_note(result, "the null model is %s", null->description);
    if (envelope->two_stage)
        test_note(result, "a second stage of simulations allows for the fit");
    if (null->is_independent && curve_is_between_types(request) && (rejects || !null->is_csr))
        test_note(result,
                  "the null model has no clustering within a type, so that alone can reject "
                  "it, and to ask only whether the types are related, give null_model => "
                  "'shift' or 'labels' and no model");
    else if (is_conservative(envelope))
        test_note(result, "the null model was fitted to the data, so the test is conservative, "
                          "which two_stage => true corrects");
    if (null->is_csr && rejects && request->statistic->options & OPTION_INTENSITY)
        test_note(result, "the null model is uniform, so a trend alone can reject it, which "
                          "null_model => 'auto' avoids");
    if (null->is_csr && rejects && request->statistic->subject != SUBJECT_CHOSEN_TYPES)
        test_note(result, "the null model is uniform, so clustered places alone can reject it, "
                          "which null_model => 'labels' avoids");
    if (null->is_independent || null->simulator != NULL)
        TRY(note_coordinates(job, null->observed, rejects, result));
    return STATUS_SUCCESS;
}

/* ---- Bands ---- */

/* A band has no note, and a curve outside it reads as a relation between the types. */
static void
warn_of_clustered_types(Job *job, const Envelope *envelope, const Band *band)
{
    const CurveSet *set = &envelope->set;
    bool leaves = false;

    for (size_t k = 0; k < set->count; k++)
        leaves |= set->values[k] < band->lo[k] || set->values[k] > band->hi[k];
    if (leaves && envelope->null.is_independent && curve_is_between_types(&envelope->plan.request))
        job_warn(job,
                 "To ask only whether the types are related, give null_model => 'shift' or "
                 "'labels' and no model.",
                 "the null model has no clustering within a type, so that alone can take the "
                 "curve out of the band");
}

static Status
p_values_of_band(Job *job, const CurveSet *set, int kind, double *p_values)
{
    CurveSet about_mean = *set;
    Band band;

    about_mean.centre = NULL;
    TRY(band_compute(job, &about_mean, (BandKind) kind, NAN, &band));
    memcpy(p_values, band.p_value, set->count * sizeof *p_values);
    return STATUS_SUCCESS;
}

Status
envelope_band(Job *job, Envelope *envelope, BandKind kind, double alpha, Band *band)
{
    const CurveSet *set = &envelope->set;
    double *levels, *p_values;
    bool is_off;

    TRY(simulate(job, envelope));
    TRY(choose_centre(job, envelope, true, &is_off));
    if (is_off && kind == BAND_GLOBAL)
        job_warn(job, "Give kind => 'erl'.", OFF_CENTRE);
    if (is_conservative(envelope) && !envelope->null.is_independent && set->nsim > 0)
        job_warn(job, "Give two_stage => true.",
                 "the model was fitted to these points, so they leave its band too seldom");
    TRY(band_compute(job, set, kind, alpha, band));
    warn_of_clustered_types(job, envelope, band);
    if (!envelope->two_stage)
        return STATUS_SUCCESS;
    p_values = band->p_value;
    TRY(ALLOCATE(job, levels, set->count));
    fill_doubles(levels, set->count, band_level(kind, alpha, set->nsim));
    TRY(two_stage_adjust(job, &envelope->plan, &envelope->null, envelope->nsim, &envelope->random,
                         (Judge){p_values_of_band, (int) kind, set->count}, p_values, levels));
    TRY(band_compute_at_levels(job, set, kind, levels, band));
    band->p_value = p_values;
    return STATUS_SUCCESS;
}

/* ---- Tests ---- */

static Status
p_value_of_test(Job *job, const CurveSet *set, int test, double *p_value)
{
    TestResult result = curve_test_blank((CurveTest) test);
    CurveSet about_mean = *set;

    about_mean.centre = NULL;
    TRY(curve_test(job, &about_mean, (CurveTest) test, &result));
    *p_value = result.p_value;
    return STATUS_SUCCESS;
}

Status
envelope_test(Job *job, Envelope *envelope, CurveTest test, TestResult *result)
{
    bool is_off;

    TRY(simulate(job, envelope));
    TRY(choose_centre(job, envelope, test != TEST_AUTO, &is_off));
    test = curve_test_for(envelope->plan.request.statistic, test);
    result->n = (double) envelope->null.observed->points.count;
    TRY(curve_test(job, &envelope->set, test, result));
    if (isnan(result->p_value))
        return STATUS_SUCCESS;
    if (envelope->two_stage)
        TRY(two_stage_adjust(job, &envelope->plan, &envelope->null, envelope->nsim,
                             &envelope->random, (Judge){p_value_of_test, (int) test, 1},
                             &result->p_value, NULL));
    if (isnan(result->p_value))
    {
        test_note(result, "the model could be fitted to none of its own simulations");
        return STATUS_SUCCESS;
    }
    TRY(note_assumptions(job, envelope, result));
    if (test != TEST_ERL && result->p_value > 0.05 && is_off)
        test_note(result, OFF_CENTRE ", which test => 'auto' avoids");
    else if (test != TEST_ERL && result->p_value > 0.05 &&
             envelope->plan.request.statistic->is_erratic)
        test_note(result, "the noisiest distances decide this test, so it misses much that test => "
                          "'erl' finds");
    return STATUS_SUCCESS;
}
