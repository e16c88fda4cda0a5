/* The Kolmogorov-Smirnov test of a covariate, and Berman's two. */
#include <gsl/gsl_sf_gamma.h>
#include <string.h>

#include "core/diagnostics/covariate_effect.h"

/* A tie of this share of the exposure, over the root of n, shows in the level of the test. */
#define NOTABLE_TIE 0.1

const Word covariate_test_words[] = {{"ks", COVARIATE_KS},
                                     {"berman1", COVARIATE_BERMAN1},
                                     {"berman2", COVARIATE_BERMAN2},
                                     {"kolmogorov-smirnov", COVARIATE_KS},
                                     {"z1", COVARIATE_BERMAN1},
                                     {"z2", COVARIATE_BERMAN2},
                                     {NULL, 0}};

const Word direction_words[] = {{"two-sided", DIRECTION_EITHER},
                                {"greater", DIRECTION_GREATER},
                                {"less", DIRECTION_LESS},
                                {NULL, 0}};

TestResult
covariate_test_blank(CovariateTest test, Direction direction)
{
    return test_result(word_name(covariate_test_words, test),
                       word_name(direction_words, direction));
}

static void
refer_to_normal(double z, Direction direction, TestResult *result)
{
    Tails tails = normal_tails(z);

    result->statistic = z;
    result->p_value = direction == DIRECTION_GREATER ? tails.upper
                      : direction == DIRECTION_LESS
                          ? tails.lower
                          : p_value_for(ALTERNATIVE_TWO_SIDED, tails.upper, tails.lower);
}

/* ---- Berman's Z1 ---- */

static void
moments_at(const void *context, const Place *place, double *densities)
{
    double value = place->value / *(const double *) context;

    densities[0] = place->intensity * value;
    densities[1] = place->intensity * value * value;
}

static Status
berman1(Job *job, const Exposure *exposure, Direction direction, TestResult *result)
{
    double unit = larger(fabs(exposure->low), fabs(exposure->high)), sum = 0, *moments;
    double scale = exposure->model != NULL ? 1 : exposure->count / exposure->area;

    TRY(exposure_by_class(job, exposure, &unit, 0, &(Measure){2, moments_at, &unit}, &moments));
    for (size_t i = 0; i < exposure->count; i++)
    {
        TRY(job_poll_step(job, i));
        sum += exposure->values[i] / unit;
    }
    refer_to_normal(ratio_or_nan(sum - scale * moments[0], sqrt(scale * moments[1])), direction,
                    result);
    if (exposure->model == NULL)
        test_note(
            result,
            "the intensity is fitted to these points, so the test is conservative, "
            "the more so the further the covariate's mean is from 0; berman2 keeps its level");
    return STATUS_SUCCESS;
}

/* ---- Tests on the distribution function ---- */

/* By the classes of exposure.h: the shares of the points and of the exposure up to each. */
typedef struct Shares
{
    size_t count;
    double *observed, *expected;
} Shares;

/* Cutting at the covariate's levels too finds the ties that no point fell on. */
static Status
compare_shares(Job *job, const Exposure *exposure, Shares *shares)
{
    size_t count = exposure->count + exposure->level_count;
    double *cuts;

    TRY(ALLOCATE(job, cuts, count));
    memcpy(cuts, exposure->values, exposure->count * sizeof *cuts);
    memcpy(cuts + exposure->count, exposure->levels, exposure->level_count * sizeof *cuts);
    TRY(make_distinct(job, cuts, &count));
    shares->count = 2 * count + 1;
    TRY(exposure_by_class(job, exposure, cuts, count, &intensity_measure, &shares->expected));
    TRY(ALLOCATE_ZEROED(job, shares->observed, shares->count));
    for (size_t i = 0; i < exposure->count; i++)
    {
        TRY(job_poll_step(job, i));
        shares->observed[class_of_value(cuts, count, exposure->values[i])]++;
    }
    job_free(job, cuts);
    TRY(accumulate_classes(job, shares->expected, count, 1));
    TRY(accumulate_classes(job, shares->observed, count, 1));
    for (size_t k = 0; k < shares->count; k++)
    {
        TRY(job_poll_step(job, k));
        shares->expected[k] /= shares->expected[shares->count - 1];
        shares->observed[k] /= exposure->count;
    }
    return STATUS_SUCCESS;
}

/* Tied values take the middle of their step, which shrinks the variance as it does for ranks. */
static Status
berman2(Job *job, const Shares *shares, Direction direction, TestResult *result)
{
    double mean = 0, variance = 1.0 / 12;

    for (size_t k = 1; k < shares->count; k += 2)
    {
        double tie = shares->expected[k] - shares->expected[k - 1];

        TRY(job_poll_step(job, k));
        mean += (shares->observed[k] - shares->observed[k - 1]) * (shares->expected[k] - tie / 2);
        variance -= tie * tie * tie / 12;
    }
    refer_to_normal(ratio_or_nan(mean - 0.5, sqrt(variance / result->n)), direction, result);
    return STATUS_SUCCESS;
}

/* The exact chance of a one-sided distance of d or more (Birnbaum and Tingey 1951). */
static Status
smirnov_tail(Job *job, double d, size_t n, double *tail)
{
    *tail = d > 0 ? 0 : 1;
    for (size_t j = 0; d > 0 && d + (double) j / n < 1; j++)
    {
        double reached = d + (double) j / n;

        TRY(job_poll_step(job, j));
        *tail +=
            d * exp(gsl_sf_lnchoose(n, j) + (n - j) * log1p(-reached) + (j - 1.0) * log(reached));
    }
    return STATUS_SUCCESS;
}

/* Kolmogorov's limit, with the correction for finite n of Vrbik (2018). */
static double
kolmogorov_tail(double d, double n)
{
    double x = d * sqrt(n) + 1 / (6 * sqrt(n)) + (d * sqrt(n) - 1) / (4 * n), sum = 0;

    if (x < 0.2)
        return 1;
    for (int k = 30; k > 0; k--)
        sum = exp(-2 * square(k * x)) - sum;
    return 2 * sum;
}

static Status
kolmogorov_smirnov(Job *job, const Shares *shares, Direction direction, TestResult *result)
{
    double d = 0, tie = 0, tail;

    for (size_t k = 0; k < shares->count; k++)
    {
        double lag = shares->expected[k] - shares->observed[k];

        TRY(job_poll_step(job, k));
        d = larger(d, direction == DIRECTION_GREATER ? lag
                      : direction == DIRECTION_LESS  ? -lag
                                                     : fabs(lag));
        if (k % 2 == 1)
            tie = larger(tie, shares->expected[k] - shares->expected[k - 1]);
    }
    TRY(smirnov_tail(job, d, (size_t) result->n, &tail));

    /* Far out, the curve all but never strays to both sides. */
    if (direction == DIRECTION_EITHER)
        tail = d >= 0.5 || tail < 0.05 ? 2 * tail : kolmogorov_tail(d, result->n);
    result->statistic = d;
    result->p_value = smaller(tail, 1);
    if (tie * sqrt(result->n) > NOTABLE_TIE)
        test_note(result, "the covariate's values tie, so the test is conservative; berman2 "
                          "allows for ties");
    return STATUS_SUCCESS;
}

Status
covariate_test(Job *job, const Exposure *exposure, CovariateTest test, Direction direction,
               TestResult *result)
{
    Shares shares;

    *result = covariate_test_blank(test, direction);
    result->n = (double) exposure->count;
    if (!(exposure->low < exposure->high) || exposure->level_count == 1)
    {
        test_note(result, exposure->area > 0 ? "the covariate is constant in the region"
                                             : "the covariate has no value in the region");
        return STATUS_SUCCESS;
    }
    if (!test_has_enough_points(result))
        return STATUS_SUCCESS;
    if (exposure->model != NULL && model_has_dependence(exposure->model))
    {
        test_note(result,
                  "the test needs independent points, which a %s model's are not; use pp_lurking, "
                  "or add the covariate and use pp_anova",
                  exposure->model->kind->dependence);
        return STATUS_SUCCESS;
    }
    if (exposure->model != NULL)
        test_note(result, "the model is fitted to these points, so the test is conservative; to "
                          "keep the level, add the covariate and use pp_anova");
    if (test == COVARIATE_BERMAN1)
        return berman1(job, exposure, direction, result);
    TRY(compare_shares(job, exposure, &shares));
    return test == COVARIATE_KS ? kolmogorov_smirnov(job, &shares, direction, result)
                                : berman2(job, &shares, direction, result);
}
