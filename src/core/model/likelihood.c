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
likelihood_begin(Job *job, const Trend *trend, const Points *points, Likelihood *likelihood)
{
    size_t size = trend_function_count(trend);

    *likelihood = (Likelihood){.size = size};
    TRY(ALLOCATE_ZEROED(job, likelihood->data_sums, size + 2));
    TRY(ALLOCATE(job, likelihood->moments, moment_count(size)));
    TRY(ALLOCATE_ZEROED(job, likelihood->coefficients, size));
    TRY(ALLOCATE_ZEROED(job, likelihood->unbounded, size));
    TRY(ALLOCATE(job, likelihood->step, size));
    TRY(ALLOCATE(job, likelihood->trial, size));
    TRY(ALLOCATE(job, likelihood->previous_pivots, size));
    TRY(cholesky_allocate(job, size, &likelihood->information));
    return parallel_sum(job, points->count, CHUNK_OF_CHEAP_ITEMS, sum_points,
                        &(Data){trend, points, NULL, add_data_sums, trend}, size + 2,
                        likelihood->data_sums);
}

/* ---- The integral ---- */

typedef struct Intensity
{
    size_t size;
    const double *coefficients; /* NULL for 1 wherever the trend is not 0 */
} Intensity;

static void
add_intensity_moments(const Job *job, const void *context, BatchRow *design, size_t count,
                      double *sums)
{
    const Intensity *intensity = context;
    CpuLevel cpu = job_cpu(job);
    BatchRow masses;

    if (intensity->coefficients != NULL)
    {
        SIMD_SELECT(cpu, weighted_intensity)
        (design, count, intensity->coefficients, intensity->size, masses);
    }
    else
        for (size_t i = 0; i < BATCH_SIZE; i++)
            masses[i] = design[DESIGN_OFFSET][i] == -INFINITY ? 0 : design[DESIGN_WEIGHT][i];
    SIMD_SELECT(cpu, add_moments)(design, count, masses, intensity->size, true, sums);
}

/* The quadrature of a regression on pixels has only the empty ones. */
static Status
sum_moments(Job *job, Quadrature *quadrature, Likelihood *likelihood, Integrand integrand,
            const void *at_nodes, const void *at_occupied)
{
    const Presence *presence = likelihood->presence;
    size_t width = moment_count(likelihood->size);

    TRY(quadrature_sum(job, quadrature, integrand, at_nodes, width, likelihood->moments));
    likelihood->nodes_summed += quadrature->node_count;
    if (presence == NULL)
        return STATUS_SUCCESS;

    Data data = {quadrature->mesh->trend, &presence->occupied, presence->areas, integrand,
                 at_occupied};

    return parallel_sum(job, presence->occupied.count, CHUNK_OF_CHEAP_ITEMS, sum_points, &data,
                        width, likelihood->moments);
}

static Status
integrate(Job *job, Quadrature *quadrature, Likelihood *likelihood, const double *coefficients)
{
    Intensity intensity = {likelihood->size, coefficients};

    return sum_moments(job, quadrature, likelihood, add_intensity_moments, &intensity, &intensity);
}

static Status
sum_presence(Job *job, Quadrature *quadrature, Likelihood *likelihood, const double *coefficients)
{
    ModelFamily family = likelihood->presence->family;

    return sum_moments(job, quadrature, likelihood, add_presence_moments,
                       &(PresenceTerms){family, false, likelihood->size, coefficients},
                       &(PresenceTerms){family, true, likelihood->size, coefficients});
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
evaluate(Job *job, Quadrature *quadrature, Likelihood *likelihood, const double *coefficients,
         double *value)
{
    TRY(likelihood->presence != NULL ? sum_presence(job, quadrature, likelihood, coefficients)
                                     : integrate(job, quadrature, likelihood, coefficients));
    *value = likelihood->data_sums[1 + likelihood->size] - likelihood->moments[0];
    for (size_t k = 0; k < likelihood->size; k++)
        *value += coefficients[k] * likelihood->data_sums[1 + k];
    if (!isfinite(*value) || !moments_are_finite(likelihood))
        *value = -INFINITY;
    return STATUS_SUCCESS;
}

Status
likelihood_start(Job *job, Quadrature *quadrature, Likelihood *likelihood, bool *dependent)
{
    size_t size = likelihood->size;
    double count = likelihood->data_sums[0];
    double *one = likelihood->step; /* the least-squares fit to the constant 1 */

    TRY(integrate(job, quadrature, likelihood, NULL));
    if (!moments_are_finite(likelihood))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Rescale it, and check that each raster's NODATA value is declared.",
                             "a term of the formula takes values too large to compute with");
    cholesky_factor(&likelihood->information, likelihood->moments + 1 + size, COLLINEAR);
    memcpy(dependent, likelihood->information.dependent, size * sizeof *dependent);
    memcpy(one, likelihood->moments + 1, size * sizeof *one);
    cholesky_solve(&likelihood->information, one);

    double level = log(count / likelihood->moments[0]) - likelihood->data_sums[1 + size] / count;

    for (size_t k = 0; k < size; k++)
        likelihood->coefficients[k] = level * one[k];
    if (quadrature->mesh->trend->formula.offset == NULL)
        return STATUS_SUCCESS;
    TRY(integrate(job, quadrature, likelihood, likelihood->coefficients));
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
take_step(Job *job, Quadrature *quadrature, Likelihood *likelihood, double *share, bool *taken)
{
    double rounding = 1e-11 * (likelihood->data_sums[0] + fabs(likelihood->value));
    double value;

    *taken = false;
    for (int halvings = 0; !*taken && halvings < MAX_HALVINGS; halvings++)
    {
        for (size_t k = 0; k < likelihood->size; k++)
            likelihood->trial[k] = likelihood->coefficients[k] + *share * likelihood->step[k];
        TRY(evaluate(job, quadrature, likelihood, likelihood->trial, &value));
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
likelihood_maximise(Job *job, Quadrature *quadrature, Likelihood *likelihood)
{
    int negligible_steps = 0;
    double share = 1;

    /* It takes a step to see whether a direction is still unbounded. */
    bool suspect = memchr(likelihood->unbounded, true, likelihood->size) != NULL;

    likelihood->maximised = false;
    TRY(evaluate(job, quadrature, likelihood, likelihood->coefficients, &likelihood->value));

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
        TRY(take_step(job, quadrature, likelihood, &share, &going));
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
