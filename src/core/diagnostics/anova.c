/* The likelihood ratio test, or Wald's where there is no likelihood, and whether it applies. */
#include <string.h>

#include "core/diagnostics/selection.h"
#include "core/model/estimates.h"
#include "core/model/extent.h"
#include "core/numeric/cholesky.h"

#define SAMPLE_SIDE 256

/* Shares of a function's sum of squares that other functions leave unexplained. */
#define SINGULAR 1e-13
#define SPANNED 1e-9

/* ---- Nesting. Values decide it, since one name can stand for two covariates, or two for one. ----
 */

/* Lays out the outer model's functions, the inner one's, and the difference of their offsets. */
static void
join_designs(const Trend *outer, const Batch *own, const Trend *inner, const Batch *other,
             BatchRow *design)
{
    BatchRow *next = design + DESIGN_FIRST_FUNCTION + outer->basis.count;

    memcpy(design, own->design, (DESIGN_FIRST_FUNCTION + outer->basis.count) * sizeof(BatchRow));
    memcpy(next, other->design + DESIGN_FIRST_FUNCTION, inner->basis.count * sizeof(BatchRow));
    for (size_t i = 0; i < BATCH_SIZE; i++)
        next[inner->basis.count][i] =
            other->design[DESIGN_OFFSET][i] - own->design[DESIGN_OFFSET][i];
}

static Status
evaluate_at(Job *job, const Trend *trend, const Points *places, size_t first, Batch *batch)
{
    batch_load_points(trend, batch, places, first, places->count);
    batch_look_up(trend, batch);
    return batch_evaluate_strictly(job, trend, batch);
}

static Status
sum_products(Job *job, const Trend *inner, const Trend *outer, const Points *places, size_t size,
             double *moments)
{
    Batch own, other;
    BatchRow *design;

    TRY(batch_allocate(job, outer, &own));
    TRY(batch_allocate(job, inner, &other));
    TRY(ALLOCATE(job, design, DESIGN_FIRST_FUNCTION + size));
    for (size_t first = 0; first < places->count; first += BATCH_SIZE)
    {
        TRY(job_poll(job));
        TRY(evaluate_at(job, outer, places, first, &own));
        TRY(evaluate_at(job, inner, places, first, &other));
        join_designs(outer, &own, inner, &other, design);
        SIMD_SELECT(job_cpu(job), add_moments)
        (design, own.count, design[DESIGN_WEIGHT], size, true, moments);
    }
    return STATUS_SUCCESS;
}

/*
 * Whether the outer trend can equal the inner one at these places, whatever its coefficients.
 * `factored` gets the factor of the products of the functions, laid out as by join_designs.
 */
static Status
is_nested(Job *job, const Trend *inner, const Trend *outer, const Points *places, bool *nested,
          Cholesky *factored)
{
    size_t size = outer->basis.count + inner->basis.count + 1;
    double *moments;
    Cholesky factor;

    TRY(ALLOCATE_ZEROED(job, moments, 1 + size + size * (size + 1) / 2));
    TRY(cholesky_allocate(job, size, &factor));
    TRY(sum_products(job, inner, outer, places, size, moments));

    const double *products = moments + 1 + size;

    cholesky_factor(&factor, products, SINGULAR);
    *factored = factor;
    *nested = true;

    /* The second part allows for offsets that differ only by rounding. */
    for (size_t k = outer->basis.count; k < size; k++)
        *nested &=
            factor.pivots[k] <= SPANNED * (products[k * (k + 3) / 2] + SPANNED * places->count);
    return STATUS_SUCCESS;
}

/* ---- The test ---- */

static bool
have_same_types(const Pattern *a, const Pattern *b)
{
    return a->labels.count == b->labels.count &&
           memcmp(a->points.types, b->points.types, a->points.count * sizeof *a->points.types) == 0;
}

/* Of the families, and of what the models have besides their trends. */
static Status
check_kinds(Job *job, const Model *inner, const Model *outer, const char **reason)
{
    const ModelKind *wider = inner->kind->generalises == outer->kind ? inner->kind : outer->kind;

    if (inner->code != outer->code && inner->kind->generalises != outer->kind &&
        outer->kind->generalises != inner->kind)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "the models are of different families: %s and %s", model_family_name(inner),
                        model_family_name(outer));
    return wider->check_nesting != NULL ? wider->check_nesting(job, inner, outer, reason)
                                        : STATUS_SUCCESS;
}

static Status
check_same_data(Job *job, const Model *a, const Model *b)
{
    const Points *points = &a->pattern->points, *others = &b->pattern->points;

    if (points->count != others->count)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Fit both to one pattern.",
                             "the models were fitted to different points, %zu and %zu of them",
                             points->count, others->count);
    if (memcmp(points->x, others->x, points->count * sizeof *points->x) != 0 ||
        memcmp(points->y, others->y, points->count * sizeof *points->y) != 0)
        return job_fail_hint(
            job, STATUS_INVALID_ARGUMENT, "Fit both to one pattern.",
            "the models were fitted to different points, as many but in other places");
    if (a->trend.types != NULL && b->trend.types != NULL &&
        !have_same_types(a->pattern, b->pattern))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Fit both to one pattern.",
                             "the models were fitted to points with different types");
    if (!shape_equal(&a->pattern->region->shape, &b->pattern->region->shape))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Fit both to one pattern.",
                             "the models were fitted in different regions");
    return STATUS_SUCCESS;
}

/* Sets the flag if the offset makes the trend 0 at any of the places. */
static Status
find_zero_trend(Job *job, const Trend *trend, const Points *places, bool *found)
{
    Trend bare = *trend;
    Points covered, positive;

    if (trend->formula.offset == NULL)
        return STATUS_SUCCESS;
    bare.formula.offset = NULL;
    TRY(trend_select_points(job, &bare, places, &covered));
    TRY(trend_select_points(job, trend, places, &positive));
    *found |= positive.count < covered.count;
    return STATUS_SUCCESS;
}

/* `reason` is NULL if the test applies. */
static Status
find_obstacle(Job *job, const Model *inner, const Model *outer, const char **reason,
              Cholesky *joined)
{
    bool same = true, nested, reversed = false, zeros_differ = false;
    Points own, others, places;

    if (inner->trend.types != NULL && outer->trend.types == NULL)
    {
        *reason = "only the first model uses type, so it is not nested in the second";
        return STATUS_SUCCESS;
    }

    /* Wald's test reads only the larger fit, so the smaller may have another border. */
    if (outer->kind->criterion != CRITERION_PSEUDOLIKELIHOOD)
        TRY(models_share_domain(job, inner, outer, &same));
    TRY(model_sample_places(job, outer, SAMPLE_SIDE, &own));
    TRY(trend_select_points(job, &inner->trend, &own, &places));
    TRY(model_sample_places(job, inner, SAMPLE_SIDE, &others));

    TRY(find_zero_trend(job, &inner->trend, &own, &zeros_differ));
    TRY(find_zero_trend(job, &outer->trend, &others, &zeros_differ));
    if (zeros_differ)
    {
        *reason = "the models are not nested: one expects no points where its offset is log(0), "
                  "but the other does; give both that offset";
        return STATUS_SUCCESS;
    }

    /* Gaps of one size can lie in different places. */
    if (!same || (places.count < own.count && places.count < others.count))
    {
        *reason =
            inner->trend.types == NULL && outer->trend.types != NULL
                ? "the fits left out different points, which lack a type or a covariate; to leave "
                  "out the same, end the smaller formula in \"- type\" or \"- name\""
                : "the fits left out different places, where a covariate has no value; to leave "
                  "out the same, end the smaller formula in \"- name\" for that covariate";
        return STATUS_SUCCESS;
    }
    TRY(is_nested(job, &inner->trend, &outer->trend, &places, &nested, joined));
    if (!nested)
        TRY(is_nested(job, &outer->trend, &inner->trend, &places, &reversed, joined));
    if (!nested)
        *reason = reversed ? "the first model is the larger one: swap them"
                  : !model_has_likelihood(outer)
                      ? "the models are not nested"
                      : "the models are not nested: compare their AIC instead";
    else if (trend_function_count(&outer->trend) <= trend_function_count(&inner->trend))
        *reason = "the models are the same, so there is nothing to test";
    else if (isnan(inner->log_likelihood + outer->log_likelihood))
        *reason = "a model has no estimates";
    return STATUS_SUCCESS;
}

/* The products of each pair of `count` vectors, or of the columns of a matrix, as a triangle. */
static Status
factor_products(Job *job, const double *vectors, size_t count, size_t length, bool are_columns,
                Cholesky *factor)
{
    size_t between = are_columns ? 1 : length, within = are_columns ? count : 1;
    double *products;

    TRY(ALLOCATE_ZEROED(job, products, count * (count + 1) / 2));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll(job));
        for (size_t j = 0; j <= i; j++)
            for (size_t k = 0; k < length; k++)
                products[i * (i + 1) / 2 + j] +=
                    vectors[i * between + k * within] * vectors[j * between + k * within];
    }
    TRY(cholesky_allocate(job, count, factor));
    cholesky_factor(factor, products, SINGULAR);
    return STATUS_SUCCESS;
}

/* The squared distance, in standard errors, from the outer fit to the nearest inner trend. */
static Status
wald_statistic(Job *job, const Model *inner, const Model *outer, const Cholesky *joined,
               double *statistic)
{
    size_t size = trend_function_count(&outer->trend), basis = outer->trend.basis.count;
    size_t shared = inner->trend.extra_functions, count = shared + joined->size - basis;
    Cholesky covariance, distances;
    double *vectors;

    *statistic = NAN;
    if (outer->lacks_errors || memchr(outer->unbounded + outer->trend.formula.column_count, true,
                                      size - basis - shared) != NULL)
        return STATUS_SUCCESS;
    TRY(factor_products(job, outer->error_root, size, size, true, &covariance));
    if (memchr(covariance.dependent, true, size) != NULL)
        return STATUS_SUCCESS;
    TRY(ALLOCATE_ZEROED(job, vectors, count * size));
    for (size_t k = 0; k < count; k++)
    {
        double *vector = vectors + k * size;

        TRY(job_poll(job));

        /* A term of the common interaction, an inner function, or last the offsets' difference. */
        if (k < shared)
            vector[basis + k] = 1;
        for (size_t i = basis; k >= shared && i-- > 0;)
        {
            vector[i] = joined->lower[(basis + k - shared) * joined->size + i];
            for (size_t j = i + 1; j < basis; j++)
                vector[i] -= joined->lower[j * joined->size + i] * vector[j];
        }
        for (size_t i = 0; k + 1 == count && i < size; i++)
            vector[i] -= outer->coefficients[i];
        cholesky_forward(&covariance, vector);
        for (size_t i = 0; i < size; i++)
            vector[i] /= sqrt(covariance.pivots[i]);
    }
    TRY(factor_products(job, vectors, count, size, false, &distances));
    *statistic = distances.pivots[count - 1];
    return STATUS_SUCCESS;
}

TestResult
anova_blank(void)
{
    return test_result("likelihood ratio", NULL);
}

Status
model_anova(Job *job, const Model *inner, const Model *outer, TestResult *result)
{
    const char *reason = NULL;
    Cholesky joined = {0};

    TRY(check_kinds(job, inner, outer, &reason));
    TRY(check_same_data(job, inner, outer));
    if (reason == NULL)
        TRY(find_obstacle(job, inner, outer, &reason, &joined));
    *result = model_has_likelihood(outer) ? anova_blank() : test_result("Wald", NULL);
    result->n = (double) outer->point_count;
    if (reason != NULL)
    {
        test_note(result, "%s", reason);
        return STATUS_SUCCESS;
    }
    result->statistic =
        larger(2 * (model_comparable_likelihood(outer) - model_comparable_likelihood(inner)), 0);
    if (!model_has_likelihood(outer))
        TRY(wald_statistic(job, inner, outer, &joined, &result->statistic));
    result->df =
        (double) (trend_function_count(&outer->trend) - trend_function_count(&inner->trend));

    double error_df = model_error_df(outer);

    if (!isnan(result->statistic))
        result->p_value = isinf(error_df) ? chi_squared_tails(result->statistic, result->df).upper
                                          : wald_tail(result->statistic, result->df, error_df);
    if (isnan(result->statistic))
        test_note(result, "the larger model has coefficients without standard errors");
    else if (!inner->converged || !outer->converged)
        test_note(result, "a fit has coefficients that are missing or inaccurate, so the p-value "
                          "may be too");
    return STATUS_SUCCESS;
}
