/*
 * Summary functions of types and marks. Most are means, over the pairs about r apart, of some value
 * of the pair (Stoyan and Stoyan 1994): ratios of two of the pair correlation's kernel sums.
 */
#include "core/summary/pair_functions.h"
#include "core/summary/statistics.h"

/* Of one pair's greatest kernel weight. Less than this is rounding. */
#define LEAST_KERNEL_SUM 1e-9

typedef enum TestFunction
{
    TEST_FUNCTION_PRODUCT,
    TEST_FUNCTION_VARIOGRAM,
    TEST_FUNCTION_MEAN,
    TEST_FUNCTION_VARIANCE
} TestFunction;

const Word test_function_words[] = {{"product", TEST_FUNCTION_PRODUCT},
                                    {"variogram", TEST_FUNCTION_VARIOGRAM},
                                    {"mean", TEST_FUNCTION_MEAN},
                                    {"variance", TEST_FUNCTION_VARIANCE},
                                    {NULL, 0}};

/* Writes, for each of the values in turn, its mean at each r for each correction. */
static Status
mean_over_pairs(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                const PairValues *values, size_t value_count, double *means)
{
    size_t length = plan->correction_count * plan->count;
    PairSums pairs;
    double *weights;

    TRY(ALLOCATE(job, weights, length));
    TRY(kernel_sums_begin(job, plan, subject, &pairs));
    for (size_t pass = 0; pass <= value_count; pass++)
    {
        double *sums = pass == 0 ? weights : means + (pass - 1) * length;

        pair_sums_set_values(job, &pairs, pass == 0 ? (PairValues){0} : values[pass - 1]);
        for (size_t c = 0; c < plan->correction_count; c++)
            TRY(kernel_sums_compute(job, plan, &pairs, plan->corrections[c],
                                    sums + c * plan->count));
    }
    for (size_t i = 0; i < value_count * length; i++)
        means[i] = weights[i % length] > LEAST_KERNEL_SUM ? means[i] / weights[i % length] : NAN;
    pair_sums_end(job, &pairs);
    job_free(job, weights);
    return STATUS_SUCCESS;
}

static void
limit_estimates(const CurvePlan *plan, double lowest, double highest, double *estimates)
{
    for (size_t i = 0; i < plan->correction_count * plan->count; i++)
        estimates[i] = isnan(estimates[i]) ? NAN : clamp(estimates[i], lowest, highest);
}

/* ---- The difference of two K functions ---- */

static Status
prepare_k_difference(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    if (plan->request.from_type == NULL || plan->request.to_type == NULL)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "the difference of K functions needs both from_type and to_type");
    fill_doubles(plan->theo, plan->count, 0);
    return prepare_k(job, observed, plan);
}

static Status
estimate_k_of_type(Job *job, const CurvePlan *plan, const Pattern *typed, const char *label,
                   double *estimates)
{
    CurveSubject one = {.same = true};

    TRY(pattern_of_type(job, typed, pattern_find_type(job, typed, label), &one.to, NULL));
    one.from = one.to;
    return estimate_k(job, plan, &one, estimates);
}

static Status
estimate_k_difference(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                      double *estimates)
{
    size_t length = plan->correction_count * plan->count;
    double *second;

    TRY(ALLOCATE(job, second, length));
    fill_doubles(second, length, NAN);
    TRY(estimate_k_of_type(job, plan, &subject->to, plan->request.from_type, estimates));
    TRY(estimate_k_of_type(job, plan, &subject->to, plan->request.to_type, second));
    for (size_t i = 0; i < length; i++)
        estimates[i] -= second[i];
    return STATUS_SUCCESS;
}

/* ---- Mark connection ---- */

/* 1 for the points of the type, or for all without a label. Gives their share. */
static Status
indicate_type(Job *job, const Pattern *typed, const char *label, double **indicators, double *share)
{
    uint32_t type = label != NULL ? pattern_find_type(job, typed, label) : NO_TYPE;
    double count = 0;

    TRY(ALLOCATE(job, *indicators, typed->points.count));
    for (size_t i = 0; i < typed->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        count += (*indicators)[i] = label == NULL || typed->points.types[i] == type;
    }
    *share = count > 0 ? count / typed->points.count : NAN;
    return STATUS_SUCCESS;
}

static void
compare_values(double first, const double *second, const uint32_t *rows, size_t count,
               double *values)
{
    for (size_t i = 0; i < count; i++)
        values[i] = first == second[rows[i]];
}

/* The value whose mean is the connection, and that mean if types were random; NaN if there is none.
 */
static Status
describe_connection(Job *job, const CurveRequest *request, const Pattern *typed, PairValues *values,
                    double *at_random)
{
    double *from, *to, from_share, to_share;
    size_t *counts;

    TRY(indicate_type(job, typed, request->from_type, &from, &from_share));
    if (request->from_type != NULL || request->to_type != NULL)
    {
        TRY(indicate_type(job, typed, request->to_type, &to, &to_share));
        *values = (PairValues){multiply_values, from, to};
        *at_random = from_share * to_share;
        return STATUS_SUCCESS;
    }
    for (size_t i = 0; i < typed->points.count; i++)
        from[i] = typed->points.types[i];
    *values = (PairValues){compare_values, from, from};
    *at_random = typed->points.count > 0 ? 0 : NAN;
    TRY(pattern_count_types(job, typed, &counts));
    for (size_t type = 0; type < typed->labels.count; type++)
        *at_random += square((double) counts[type] / typed->points.count);
    return STATUS_SUCCESS;
}

static Status
prepare_connection(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    PairValues values;
    double at_random;

    TRY(describe_connection(job, &plan->request, &observed->to, &values, &at_random));
    fill_doubles(plan->theo, plan->count, at_random);
    return prepare_pcf(job, observed, plan);
}

static Status
estimate_connection(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    PairValues values;
    double at_random;

    TRY(describe_connection(job, &plan->request, &subject->to, &values, &at_random));
    if (subject_pair_count(subject) == 0 || isnan(at_random))
        return STATUS_SUCCESS;
    TRY(mean_over_pairs(job, plan, subject, &values, 1, estimates));
    limit_estimates(plan, 0, 1, estimates);
    return STATUS_SUCCESS;
}

/* ---- Numeric marks ---- */

/* Marks in a unit of their own size, so that their squares can neither overflow nor vanish. */
typedef struct Marks
{
    size_t count;
    double unit;
    double *values;
    double mean, variance; /* in that unit; NaN if the points are too few */
    bool any_negative;
} Marks;

static Status
measure_marks(Job *job, const Pattern *marked, Marks *marks)
{
    const Points *points = &marked->points;
    double largest = 0, sum = 0, squares = 0;

    *marks = (Marks){.count = points->count};
    TRY(ALLOCATE(job, marks->values, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        largest = larger(fabs(points->marks[i]), largest);
        marks->any_negative |= points->marks[i] < 0;
    }
    marks->unit = largest > 0 ? largest : 1;
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        sum += marks->values[i] = points->marks[i] / marks->unit;
    }
    marks->mean = ratio_or_nan(sum, points->count);
    for (size_t i = 0; i < points->count; i++)
        squares += square(marks->values[i] - marks->mean);
    marks->variance = ratio_or_nan(squares, points->count - 1.0);
    return STATUS_SUCCESS;
}

/* Gives false, with a warning, if the mean is 0 but for rounding. */
static bool
divide_by_mean(Job *job, Marks *marks)
{
    const char *hint = "For marks of either sign, use pp_mark_correlation's variogram.";

    if (fabs(marks->mean) <= 1e-12)
    {
        job_warn(job, hint, "the mean mark is 0, so products of marks cannot be normalised");
        return false;
    }
    if (marks->any_negative)
        job_warn(job, hint, "some marks are negative, so their normalised product is hard to read");
    for (size_t i = 0; i < marks->count; i++)
        marks->values[i] /= marks->mean;
    return true;
}

static void
halve_squared_differences(double first, const double *second, const uint32_t *rows, size_t count,
                          double *values)
{
    for (size_t i = 0; i < count; i++)
        values[i] = square(first - second[rows[i]]) / 2;
}

static Status
prepare_correlation(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    TestFunction function = plan->request.test_function;
    Marks marks;

    TRY(measure_marks(job, &observed->to, &marks));
    fill_doubles(plan->theo, plan->count,
                 function == TEST_FUNCTION_PRODUCT ? 1
                 : function == TEST_FUNCTION_MEAN  ? marks.mean * marks.unit
                                                   : marks.variance * marks.unit * marks.unit);
    job_free(job, marks.values);
    return prepare_pcf(job, observed, plan);
}

/* The mean or the variance of the first point's mark, from its deviations from the mean of all. */
static Status
estimate_moments(Job *job, const CurvePlan *plan, const CurveSubject *subject, Marks *marks,
                 double *estimates)
{
    bool variance = plan->request.test_function == TEST_FUNCTION_VARIANCE;
    size_t length = plan->correction_count * plan->count;
    double *ones, *squares, *moments;

    TRY(ALLOCATE(job, ones, marks->count));
    TRY(ALLOCATE(job, squares, marks->count));
    TRY(ALLOCATE(job, moments, 2 * length));
    for (size_t i = 0; i < marks->count; i++)
    {
        TRY(job_poll_step(job, i));
        ones[i] = 1;
        squares[i] = square(marks->values[i] -= marks->mean);
    }

    const PairValues values[] = {{multiply_values, marks->values, ones},
                                 {multiply_values, squares, ones}};

    TRY(mean_over_pairs(job, plan, subject, values, variance ? 2 : 1, moments));
    for (size_t i = 0; i < length; i++)
        estimates[i] =
            marks->unit * (variance ? marks->unit * (moments[length + i] - square(moments[i]))
                                    : marks->mean + moments[i]);
    limit_estimates(plan, variance ? 0 : -INFINITY, INFINITY, estimates);
    return STATUS_SUCCESS;
}

static Status
estimate_correlation(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                     double *estimates)
{
    TestFunction function = plan->request.test_function;
    Marks marks;

    if (subject_pair_count(subject) == 0)
        return STATUS_SUCCESS;
    TRY(measure_marks(job, &subject->to, &marks));

    PairValues values = {multiply_values, marks.values, marks.values};

    if (function == TEST_FUNCTION_PRODUCT)
        return divide_by_mean(job, &marks)
                   ? mean_over_pairs(job, plan, subject, &values, 1, estimates)
                   : STATUS_SUCCESS;
    if (function != TEST_FUNCTION_VARIOGRAM)
        return estimate_moments(job, plan, subject, &marks, estimates);
    values.combine = halve_squared_differences;
    TRY(mean_over_pairs(job, plan, subject, &values, 1, estimates));
    for (size_t i = 0; i < plan->correction_count * plan->count; i++)
        estimates[i] = estimates[i] * marks.unit * marks.unit;
    limit_estimates(plan, 0, INFINITY, estimates);
    return STATUS_SUCCESS;
}

static Status
estimate_k_mark(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    PairWeighting weighting = plain_weighting(subject);
    Marks marks;

    TRY(measure_marks(job, &subject->to, &marks));
    if (isnan(weighting.factor) || !divide_by_mean(job, &marks))
        return STATUS_SUCCESS;
    weighting.values = (PairValues){multiply_values, marks.values, marks.values};
    return estimate_weighted_k(job, plan, subject, &weighting, estimates);
}

const Statistic statistic_k_difference = {.name = "K_difference",
                                          .subject = SUBJECT_ALL_TYPED,
                                          .corrections = k_corrections,
                                          .prepare = prepare_k_difference,
                                          .estimate = estimate_k_difference};

const Statistic statistic_mark_connection = {.name = "mark_connection",
                                             .is_erratic = true,
                                             .options = OPTION_BANDWIDTH,
                                             .subject = SUBJECT_ALL_TYPED,
                                             .corrections = pcf_corrections,
                                             .prepare = prepare_connection,
                                             .estimate = estimate_connection};

const Statistic statistic_mark_correlation = {.name = "mark_correlation",
                                              .is_erratic = true,
                                              .options = OPTION_BANDWIDTH | OPTION_TEST_FUNCTION,
                                              .subject = SUBJECT_ALL_MARKED,
                                              .corrections = pcf_corrections,
                                              .prepare = prepare_correlation,
                                              .estimate = estimate_correlation};

const Statistic statistic_k_mark = {.name = "K_mark",
                                    .subject = SUBJECT_ALL_MARKED,
                                    .corrections = k_corrections,
                                    .theo = poisson_k,
                                    .prepare = prepare_k,
                                    .estimate = estimate_k_mark};
