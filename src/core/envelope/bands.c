#include "core/envelope/bands.h"

#include <gsl/gsl_cdf.h>

#include "core/base/numeric.h"
#include "core/base/parallel.h"
#include "core/base/sort.h"

#define DEFAULT_ALPHA 0.05

const Word band_kind_words[] = {{"pointwise", BAND_POINTWISE}, {"global", BAND_GLOBAL},
                                {"mad", BAND_GLOBAL},          {"erl", BAND_RANK},
                                {"variance", BAND_VARIANCE},   {NULL, 0}};

const Word curve_test_words[] = {
    {"auto", TEST_AUTO}, {"dclf", TEST_DCLF}, {"mad", TEST_MAD}, {"erl", TEST_ERL}, {NULL, 0}};

/* ---- Levels ---- */

double
band_level(BandKind kind, double alpha, size_t nsim)
{
    if (!isnan(alpha))
        return alpha;
    if (kind == BAND_RANK || kind == BAND_VARIANCE)
        return DEFAULT_ALPHA;
    return (kind == BAND_POINTWISE ? 2 : 1) / (nsim + 1.0);
}

/* How many of the nsim + 1 curves may lie outside: on each side, for a pointwise band. */
static size_t
curves_outside(BandKind kind, double alpha, size_t nsim)
{
    double share = band_level(kind, alpha, nsim) / (kind == BAND_POINTWISE ? 2 : 1);

    /* 0.29 * 100 is a hair under 29. */
    return size_min((size_t) (share * (nsim + 1.0) * (1 + 1e-12)), nsim);
}

Status
band_check_level(Job *job, BandKind kind, double alpha, size_t nsim)
{
    if (alpha <= 0 || alpha >= 1)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "alpha must be between 0 and 1, not %g",
                        alpha);
    if (kind == BAND_VARIANCE && nsim < 2)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "a variance band needs 2 simulations or more");
    if (kind == BAND_VARIANCE || curves_outside(kind, alpha, nsim) > 0)
        return STATUS_SUCCESS;
    alpha = band_level(kind, alpha, nsim);
    return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Raise nsim or alpha.",
                         "a band of kind %s at alpha = %g needs at least %.9g simulations, not %zu",
                         word_name(band_kind_words, (int) kind), alpha,
                         ceil((kind == BAND_POINTWISE ? 2 : 1) / alpha * (1 - 1e-12)) - 1, nsim);
}

/* ---- Bands that take each distance by itself ---- */

typedef struct Pointwise
{
    const CurveSet *set;
    BandKind kind;
    const double *alphas;
    Band *band;
} Pointwise;

static void
spread_by_variance(const Pointwise *work, size_t k, const double *values, size_t count)
{
    double mean = work->band->mean[k], squares = 0;
    double z = gsl_cdf_ugaussian_Qinv(band_level(BAND_VARIANCE, work->alphas[k], count) / 2);

    for (size_t i = 0; i < count; i++)
        squares += square(values[i] - mean);
    work->band->lo[k] = mean - z * sqrt(ratio_or_nan(squares, count - 1.0));
    work->band->hi[k] = mean + z * sqrt(ratio_or_nan(squares, count - 1.0));
}

static Status
spread_by_order(Job *job, const Pointwise *work, size_t k, double *values, size_t count)
{
    size_t outside = count > 0 ? curves_outside(BAND_POINTWISE, work->alphas[k], count) : 0;
    double lowest = INFINITY, highest = -INFINITY;

    if (outside == 0)
        return STATUS_SUCCESS;
    if (outside > 1)
        TRY(sort_doubles(job, values, count));
    for (size_t i = outside - 1; i <= count - outside; i++)
    {
        lowest = smaller(values[i], lowest);
        highest = larger(values[i], highest);
    }
    work->band->lo[k] = lowest;
    work->band->hi[k] = highest;
    return STATUS_SUCCESS;
}

static Status
band_at_distances(Job *job, void *context, size_t first, size_t end)
{
    const Pointwise *work = context;
    const CurveSet *set = work->set;
    double *values;

    TRY(ALLOCATE(job, values, set->nsim));
    for (size_t k = first; k < end; k++)
    {
        size_t count = 0;

        for (size_t number = 1; number <= set->nsim; number++)
        {
            values[count] = curve_set_curve(set, number)[k];
            count += !isnan(values[count]);
        }

        Tails tails = monte_carlo_tails(set->values[k], values, count, 1);

        if (!isnan(tails.upper))
            work->band->p_value[k] = p_value_for(ALTERNATIVE_TWO_SIDED, tails.upper, tails.lower);
        if (work->kind == BAND_VARIANCE)
            spread_by_variance(work, k, values, count);
        else
            TRY(spread_by_order(job, work, k, values, count));
    }
    return STATUS_SUCCESS;
}

/* ---- Global bands ---- */

static double
global_p_value(const CurveSet *set, const Extremeness *order)
{
    return monte_carlo_tails(order->scores[0], order->scores + 1, set->nsim, 1).upper;
}

/* The score that this many of these curves reach or exceed. */
static Status
nth_highest(Job *job, const double *scores, size_t count, size_t n, double *score)
{
    double *sorted;

    TRY(ALLOCATE(job, sorted, count));
    TRY(sort_doubles(job, memcpy(sorted, scores, count * sizeof *sorted), count));
    *score = sorted[count - n];
    job_free(job, sorted);
    return STATUS_SUCCESS;
}

/* Curves that tie with one that stays, stay too, so that the band agrees with the p-value. */
static Status
span_less_extreme(Job *job, const CurveSet *set, const Extremeness *order, size_t outside,
                  Band *band)
{
    double highest_kept;

    TRY(nth_highest(job, order->scores, set->nsim + 1, outside + 1, &highest_kept));
    for (size_t number = 0; number <= set->nsim; number++)
    {
        const double *curve = curve_set_curve(set, number);

        TRY(job_poll(job));
        for (size_t i = 0; order->scores[number] <= highest_kept && i < order->usable_count; i++)
        {
            size_t k = order->usable[i];

            band->lo[k] = smaller(band->lo[k], curve[k]);
            band->hi[k] = larger(band->hi[k], curve[k]);
        }
    }
    return STATUS_SUCCESS;
}

static Status
global_band(Job *job, const CurveSet *set, BandKind kind, double alpha, Band *band)
{
    size_t outside = curves_outside(kind, alpha, set->nsim);
    Extremeness order;
    double deviation;

    TRY(extremeness_measure(job, set, kind == BAND_RANK ? TEST_ERL : TEST_MAD, &order));
    if (order.scores == NULL)
        return STATUS_SUCCESS;
    fill_doubles(band->p_value, set->count, global_p_value(set, &order));
    if (outside == 0)
        return STATUS_SUCCESS;
    if (kind == BAND_RANK)
        return span_less_extreme(job, set, &order, outside, band);
    TRY(nth_highest(job, order.scores + 1, set->nsim, outside, &deviation));
    for (size_t i = 0; i < order.usable_count; i++)
    {
        size_t k = order.usable[i];

        band->lo[k] = order.centre[k] - deviation;
        band->hi[k] = order.centre[k] + deviation;
    }
    return STATUS_SUCCESS;
}

Status
band_compute(Job *job, const CurveSet *set, BandKind kind, double alpha, Band *band)
{
    double *alphas;

    TRY(ALLOCATE(job, alphas, set->count));
    fill_doubles(alphas, set->count, alpha);
    return band_compute_at_levels(job, set, kind, alphas, band);
}

Status
band_compute_at_levels(Job *job, const CurveSet *set, BandKind kind, const double *alphas,
                       Band *band)
{
    TRY(curve_set_mean(job, set, 1, &band->mean));
    TRY(ALLOCATE(job, band->lo, 3 * set->count));
    fill_doubles(band->lo, 3 * set->count, NAN);
    band->hi = band->lo + set->count;
    band->p_value = band->hi + set->count;
    if (kind == BAND_GLOBAL || kind == BAND_RANK)
        return global_band(job, set, kind, alphas[0], band);
    return parallel_for(job, set->count, CHUNK_OF_CHEAP_ITEMS / (set->nsim + 1) + 1,
                        band_at_distances, &(Pointwise){set, kind, alphas, band});
}

void
band_row(const CurveSet *set, const double *theo, const Band *band, size_t k,
         double columns[BAND_COLUMNS])
{
    const double row[BAND_COLUMNS] = {set->r[k],       set->values[k], theo != NULL ? theo[k] : NAN,
                                      band->mean[k],   band->lo[k],    band->hi[k],
                                      band->p_value[k]};

    memcpy(columns, row, sizeof row);
}

/* ---- Tests ---- */

TestResult
curve_test_blank(CurveTest test)
{
    return test_result(word_name(curve_test_words, (int) test),
                       word_name(alternative_words, ALTERNATIVE_TWO_SIDED));
}

Status
curve_test(Job *job, const CurveSet *set, CurveTest test, TestResult *result)
{
    Extremeness order;

    if (curve_is_undefined(set->values, set->count))
    {
        test_note(result, "the points are too few for an estimate at any distance");
        return STATUS_SUCCESS;
    }
    result->nsim = (double) set->nsim;
    TRY(extremeness_measure(job, set, test, &order));
    if (order.scores == NULL)
    {
        test_note(result, "there is no distance at which all curves are defined");
        return STATUS_SUCCESS;
    }
    result->p_value = global_p_value(set, &order);
    result->statistic = order.scores[0];
    if (test == TEST_DCLF && set->count > 1)
        result->statistic *= set->r[set->count - 1] - set->r[0];
    if (test == TEST_ERL)
    {
        /* The observed curve's rank, from 1 for the most extreme. */
        result->statistic = round((1 - order.scores[0]) * (set->nsim + 1));
    }
    return STATUS_SUCCESS;
}
