#include "core/model/likelihood.h"

#include <string.h>

#include "core/base/parallel.h"

#define MAX_ITERATIONS 1000
#define MAX_HALVINGS 80

/* Shares of a function's sum of squares that the earlier functions leave unexplained. */
#define COLLINEAR 1e-12
#define SINGULAR 1e-13

/* Of a Newton step's squared length, in standard errors. */
#define NEGLIGIBLE_STEP 1e-8

static size_t
moment_count(size_t size)
{
    return 1 + size + size * (size + 1) / 2;
}

/* ---- The points ---- */

typedef struct Data
{
    const Trend *trend;
    const Points *points;
    const double *weights; /* NULL for 1 */
    Integrand integrand;
    const void *context;
} Data;

static void
add_data_sums(const Job *job, const void *context, BatchRow *design, size_t count, double *sums)
{
    const Trend *trend = context;

    SIMD_SELECT(job_cpu(job), add_moments)
    (design, count, design[DESIGN_WEIGHT], trend_function_count(trend), false, sums);
    for (size_t i = 0; trend->formula.offset != NULL && i < count; i++)
        sums[1 + trend_function_count(trend)] += design[DESIGN_OFFSET][i];
}

static Status
sum_points(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Data *data = context;
    const Trend *trend = data->trend;
    Batch batch;

    TRY(batch_allocate(job, trend, &batch));
    for (; first < end; first += BATCH_SIZE)
    {
        TRY(job_poll(job));
        batch_load_points(trend, &batch, data->points, first, end);
        if (data->weights != NULL)
            memcpy(batch.design[DESIGN_WEIGHT], data->weights + first,
                   batch.count * sizeof(double));
        batch_look_up(trend, &batch);
        TRY(batch_evaluate_strictly(job, trend, &batch));
        data->integrand(job, data->context, batch.design, batch.count, sums);
    }
    return STATUS_SUCCESS;
}

Status
add_point_sums(Job *job, const Trend *trend, const Points *points, double *sums)
{
    return parallel_sum(job, points->count, CHUNK_OF_CHEAP_ITEMS, sum_points,
                        &(Data){trend, points, NULL, add_data_sums, trend},
                        trend_function_count(trend) + 2, sums);
}

Status
likelihood_begin(Job *job, const LikelihoodPart *parts, size_t part_count, const double *penalty,
                 Likelihood *likelihood)
{
    size_t size = trend_function_count(parts->trend);

    *likelihood =
        (Likelihood){.parts = parts, .part_count = part_count, .penalty = penalty, .size = size};
    TRY(ALLOCATE_ZEROED(job, likelihood->data_sums, size + 2));
    TRY(ALLOCATE(job, likelihood->moments, moment_count(size)));
    TRY(ALLOCATE(job, likelihood->part_moments, moment_count(size)));
    TRY(ALLOCATE_ZEROED(job, likelihood->coefficients, size));
    TRY(ALLOCATE_ZEROED(job, likelihood->unbounded, size));
    TRY(ALLOCATE(job, likelihood->step, size));
    TRY(ALLOCATE(job, likelihood->trial, size));
    TRY(ALLOCATE(job, likelihood->previous_pivots, size));
    TRY(cholesky_allocate(job, size, &likelihood->information));
    for (const LikelihoodPart *part = parts; part < parts + part_count; part++)
    {
        const Trend *trend = part->trend;

        TRY(add_point_sums(job, trend, part->points, likelihood->data_sums));
        for (size_t k = 0; part->overlay_sums != NULL && k <= trend->extra_functions; k++)
            likelihood->data_sums[1 + trend->basis.count + k] += part->overlay_sums[k];
    }
    return STATUS_SUCCESS;
}

/* ---- The integral ---- */

/* Without values of the coefficients, the intensity is 1 wherever the trend is not 0. */
static void
add_intensity_moments(const Job *job, const void *context, BatchRow *design, size_t count,
                      double *sums)
{
    const Coefficients *coefficients = context;
    CpuLevel cpu = job_cpu(job);
    BatchRow masses;

    if (coefficients->values != NULL)
    {
        SIMD_SELECT(cpu, weighted_intensity)
        (design, count, coefficients->values, coefficients->count, masses);
    }
    else
        for (size_t i = 0; i < BATCH_SIZE; i++)
            masses[i] = design[DESIGN_OFFSET][i] == -INFINITY ? 0 : design[DESIGN_WEIGHT][i];
    SIMD_SELECT(cpu, add_moments)(design, count, masses, coefficients->count, true, sums);
}

static Status
sum_part(Job *job, const LikelihoodPart *part, const Coefficients *coefficients, bool as_loss,
         double *moments)
{
    const Cells *cells = part->cells;
    size_t width = moment_count(coefficients->count);

    TRY(quadrature_sum(job, part->quadrature,
                       cells != NULL && as_loss ? cells->empty : add_intensity_moments,
                       coefficients, width, moments));
    if (cells == NULL)
        return STATUS_SUCCESS;

    Data data = {part->trend, part->points, cells->areas,
                 as_loss ? cells->occupied : add_intensity_moments, coefficients};

    return parallel_sum(job, part->points->count, CHUNK_OF_CHEAP_ITEMS, sum_points, &data, width,
                        moments);
}

/* The moments of the intensity, or `as_loss` of what l subtracts, which differs only for cells. */
static Status
sum_parts(Job *job, Likelihood *likelihood, const double *values, bool as_loss)
{
    const Coefficients coefficients = {likelihood->size, values};
    size_t width = moment_count(likelihood->size);

    fill_doubles(likelihood->moments, width, 0);
    for (size_t p = 0; p < likelihood->part_count; p++)
    {
        const LikelihoodPart *part = &likelihood->parts[p];

        TRY(sum_part(job, part, &coefficients, as_loss, likelihood->part_moments));
        for (size_t i = 0; i < width; i++)
            likelihood->moments[i] += likelihood->part_moments[i];
        likelihood->nodes_summed += part->quadrature->node_count;
    }
    return STATUS_SUCCESS;
}

/* Its value t' S t / 2, its gradient S t and its curvature S join those of the integral. */
static void
add_penalty(Likelihood *likelihood, const double *coefficients)
{
    double *gradient = likelihood->moments + 1, *curvature = gradient + likelihood->size;

    for (size_t i = 0, pair = 0; i < likelihood->size; i++)
        for (size_t j = 0; j <= i; j++, pair++)
        {
            double entry = likelihood->penalty[pair], share = i == j ? entry / 2 : entry;

            likelihood->moments[0] += share * coefficients[i] * coefficients[j];
            gradient[i] += share * coefficients[j];
            gradient[j] += share * coefficients[i];
            curvature[pair] += entry;
        }
}

static bool
moments_are_finite(const Likelihood *likelihood)
{
    for (size_t i = 0; i < moment_count(likelihood->size); i++)
        if (!isfinite(likelihood->moments[i]))
            return false;
    return true;
}

/* Minus infinity if the intensity overflows. */
static Status
evaluate(Job *job, Likelihood *likelihood, const double *coefficients, double *value)
{
    TRY(sum_parts(job, likelihood, coefficients, true));
    if (likelihood->penalty != NULL)
        add_penalty(likelihood, coefficients);
    *value = likelihood->data_sums[1 + likelihood->size] - likelihood->moments[0];
    for (size_t k = 0; k < likelihood->size; k++)
        *value += coefficients[k] * likelihood->data_sums[1 + k];
    if (!isfinite(*value) || !moments_are_finite(likelihood))
        *value = -INFINITY;
    return STATUS_SUCCESS;
}

Status
likelihood_start(Job *job, Likelihood *likelihood, bool *dependent)
{
    size_t size = likelihood->size;
    double count = likelihood->data_sums[0];
    double *one = likelihood->step; /* the least-squares fit to the constant 1 */
    double *products = likelihood->moments + 1 + size;

    TRY(sum_parts(job, likelihood, NULL, false));
    if (!moments_are_finite(likelihood))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Rescale it, and check that each raster's NODATA value is declared.",
                             "a term of the formula takes values too large to compute with");

    /* These products are weighted by area, where the information's are by expected counts. */
    for (size_t i = 0; likelihood->penalty != NULL && i < size * (size + 1) / 2; i++)
        products[i] += likelihood->penalty[i] * likelihood->moments[0] / count;
    cholesky_factor(&likelihood->information, products, COLLINEAR);
    memcpy(dependent, likelihood->information.dependent, size * sizeof *dependent);
    memcpy(one, likelihood->moments + 1, size * sizeof *one);
    cholesky_solve(&likelihood->information, one);

    double level = log(count / likelihood->moments[0]) - likelihood->data_sums[1 + size] / count;

    for (size_t k = 0; k < size; k++)
        likelihood->coefficients[k] = level * one[k];
    if (likelihood->parts->trend->formula.offset == NULL)
        return STATUS_SUCCESS;
    TRY(sum_parts(job, likelihood, likelihood->coefficients, false));
    level = log(count / likelihood->moments[0]);
    for (size_t k = 0; isfinite(level) && k < size; k++)
        likelihood->coefficients[k] += level * one[k];
    return STATUS_SUCCESS;
}

/* ---- Newton's method ---- */

static void
set_to_gradient(const Likelihood *likelihood, double *gradient)
{
    for (size_t k = 0; k < likelihood->size; k++)
        gradient[k] = likelihood->data_sums[1 + k] - likelihood->moments[1 + k];
}

/* Sets the step, and gives its squared length in standard errors. */
static double
find_step(Likelihood *likelihood)
{
    size_t size = likelihood->size;
    Cholesky *information = &likelihood->information;
    double length = 0;

    memcpy(likelihood->previous_pivots, information->pivots, size * sizeof(double));
    cholesky_factor(information, likelihood->moments + 1 + size, SINGULAR);
    set_to_gradient(likelihood, likelihood->step);
    set_to_gradient(likelihood, likelihood->trial);
    cholesky_solve(information, likelihood->step);
    for (size_t k = 0; k < size; k++)
        length += likelihood->step[k] * likelihood->trial[k];
    return length;
}

/*
 * Near a maximum the information settles. Along a direction that only approaches a supremum, each
 * step divides it by e instead. Marks those directions, and tells whether there are any.
 */
static bool
mark_unbounded(Likelihood *likelihood, bool has_moved)
{
    const Cholesky *information = &likelihood->information;
    bool any = false;

    for (size_t k = 0; k < likelihood->size; k++)
    {
        likelihood->unbounded[k] =
            information->dependent[k] ||
            (has_moved && information->pivots[k] < 0.8 * likelihood->previous_pivots[k]);
        any |= likelihood->unbounded[k];
    }
    return any;
}

/* Whether the likelihood is still rising along a direction that has lost all its curvature. */
static bool
rises_without_bound(Likelihood *likelihood)
{
    const Cholesky *information = &likelihood->information;

    set_to_gradient(likelihood, likelihood->trial);
    cholesky_forward(information, likelihood->trial);
    for (size_t k = 0; k < likelihood->size; k++)
        if (information->dependent[k] &&
            !(square(likelihood->trial[k]) <= 1e-4 * information->pivots[k]))
            return true;
    return false;
}

/* `share` is how much of the step to try first, and becomes the same for the next step. */
static Status
take_step(Job *job, Likelihood *likelihood, double *share, bool *taken)
{
    double rounding = 1e-11 * (likelihood->data_sums[0] + fabs(likelihood->value));
    double value;

    *taken = false;
    for (int halvings = 0; !*taken && halvings < MAX_HALVINGS; halvings++)
    {
        for (size_t k = 0; k < likelihood->size; k++)
            likelihood->trial[k] = likelihood->coefficients[k] + *share * likelihood->step[k];
        TRY(evaluate(job, likelihood, likelihood->trial, &value));
        *taken = value >= likelihood->value - rounding;
        *share = *taken ? smaller(4 * *share, 1) : *share / (isfinite(value) ? 2 : 8);
    }
    if (*taken)
    {
        memcpy(likelihood->coefficients, likelihood->trial, likelihood->size * sizeof(double));
        likelihood->value = value;
        likelihood->iterations++;
    }
    return STATUS_SUCCESS;
}

Status
likelihood_maximise(Job *job, Likelihood *likelihood)
{
    int negligible_steps = 0;
    double share = 1;

    /* It takes a step to see whether a direction is still unbounded. */
    bool suspect = memchr(likelihood->unbounded, true, likelihood->size) != NULL;

    likelihood->maximised = false;
    TRY(evaluate(job, likelihood, likelihood->coefficients, &likelihood->value));

    bool going = isfinite(likelihood->value);

    for (int iteration = 0; going && iteration < MAX_ITERATIONS; iteration++)
    {
        double length = find_step(likelihood);
        bool unsettled = mark_unbounded(likelihood, iteration > 0) || (suspect && iteration == 0);

        negligible_steps = length < NEGLIGIBLE_STEP ? negligible_steps + 1 : 0;
        if (negligible_steps > (unsettled ? 2 : 0))
        {
            likelihood->maximised = !rises_without_bound(likelihood);
            for (size_t k = 0; k < likelihood->size; k++)
                likelihood->coefficients[k] += likelihood->step[k];
            likelihood->value += length / 2;
            break;
        }
        TRY(take_step(job, likelihood, &share, &going));
    }
    return STATUS_SUCCESS;
}

double
likelihood_distance(const Likelihood *likelihood, const double *other)
{
    const Cholesky *information = &likelihood->information;
    size_t size = likelihood->size;
    double total = 0;

    for (size_t k = 0; k < size; k++)
    {
        double along = 0;

        for (size_t i = k; i < size; i++)
            along += information->lower[i * size + k] * (likelihood->coefficients[i] - other[i]);
        if (!likelihood->unbounded[k])
            total += information->pivots[k] * square(along);
    }
    return sqrt(total);
}
