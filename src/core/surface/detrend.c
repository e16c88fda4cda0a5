#include "core/surface/detrend.h"

#include <float.h>
#include <string.h>

#include "core/base/parallel.h"
#include "core/numeric/cholesky.h"
#include "core/trend/trend.h"

/* Each round fits what the last one left, which gives back the digits that normal equations lose.
 */
#define ROUNDS 3
#define DEPENDENCE 1e-13

/* Residuals this far below the spread of the marks are the rounding of the coordinates. */
#define NEGLIGIBLE 1e-11

#define SITES_PER_CHUNK ((size_t) 16 * BATCH_SIZE)

typedef struct Regression
{
    Trend trend;
    const Points *sites;
    double *residuals;
    const double *step; /* coefficients to take off first; NULL in the first pass */
} Regression;

static size_t
moment_count(size_t functions)
{
    return 1 + functions + functions * (functions + 1) / 2;
}

/* Adds the moments of the residuals, and after them, in the first pass, those of the functions. */
static Status
regress_chunk(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Regression *regression = context;
    const Trend *trend = &regression->trend;
    size_t functions = trend->basis.count;
    __typeof__(add_moments_portable) *add = SIMD_SELECT(job_cpu(job), add_moments);
    Batch batch;

    TRY(batch_allocate(job, trend, &batch));
    for (; first < end; first += BATCH_SIZE)
    {
        BatchRow left = {0};

        TRY(job_poll(job));
        batch_load_points(trend, &batch, regression->sites, first, end);
        TRY(batch_evaluate_strictly(job, trend, &batch));
        memcpy(left, regression->residuals + first, batch.count * sizeof *left);
        for (size_t k = 0; regression->step != NULL && k < functions; k++)
            for (size_t i = 0; i < batch.count; i++)
                left[i] -= regression->step[k] * batch.design[DESIGN_FIRST_FUNCTION + k][i];
        memcpy(regression->residuals + first, left, batch.count * sizeof *left);
        add(batch.design, batch.count, left, functions, false, sums);
        if (regression->step == NULL)
            add(batch.design, batch.count, batch.design[DESIGN_WEIGHT], functions, true,
                sums + 1 + functions);
    }
    return STATUS_SUCCESS;
}

static Status
regress(Job *job, Regression *regression, size_t *terms)
{
    size_t functions = regression->trend.basis.count;
    Cholesky factor;

    TRY(cholesky_allocate(job, functions, &factor));
    for (int round = 0; round <= ROUNDS; round++)
    {
        size_t width = 1 + functions + (round == 0 ? moment_count(functions) : 0);
        double *sums;

        TRY(ALLOCATE_ZEROED(job, sums, width));
        TRY(parallel_sum(job, regression->sites->count, SITES_PER_CHUNK, regress_chunk, regression,
                         width, sums));
        if (round == 0)
            cholesky_factor(&factor, sums + 2 * (1 + functions), DEPENDENCE);
        cholesky_solve(&factor, sums + 1);
        regression->step = sums + 1;
    }
    *terms = 0;
    for (size_t k = 0; k < functions; k++)
        *terms += !factor.dependent[k];
    return STATUS_SUCCESS;
}

static Status
subtract_offset(Job *job, Regression *regression)
{
    const Points *sites = regression->sites;
    Batch batch;

    TRY(batch_allocate(job, &regression->trend, &batch));
    for (size_t first = 0; first < sites->count; first += BATCH_SIZE)
    {
        TRY(job_poll(job));
        batch_load_points(&regression->trend, &batch, sites, first, sites->count);
        TRY(batch_evaluate_strictly(job, &regression->trend, &batch));
        for (size_t i = 0; i < batch.count; i++)
            regression->residuals[first + i] -= batch.design[DESIGN_OFFSET][i];
    }
    batch_free(job, &batch);
    return STATUS_SUCCESS;
}

static double
largest_magnitude(const double *values, size_t count)
{
    double largest = 0;

    for (size_t i = 0; i < count; i++)
        largest = larger(fabs(values[i]), largest);
    return largest;
}

/* Gives the mean square. The first value goes first, so that a common offset costs no digit. */
static double
centre_values(double *values, size_t count, bool in_place)
{
    double first = values[0], mean = 0, squares = 0;

    for (size_t i = 0; i < count; i++)
        mean += values[i] - first;
    mean /= count;
    for (size_t i = 0; i < count; i++)
    {
        double centred = values[i] - first - mean;

        squares += square(centred);
        values[i] = in_place ? centred : values[i];
    }
    return squares / count;
}

Status
detrend_marks(Job *job, const Pattern *pattern, const char *formula, Detrended *detrended)
{
    Points *sites = &detrended->sites.points;
    Regression regression = {.sites = sites};
    const Trend *trend = &regression.trend;

    *detrended = (Detrended){.unit = 1, .terms = 1};
    TRY(trend_parse(job, formula, (Covariates){0}, pattern->region, &regression.trend));
    TRY(pattern_with_marks(job, pattern, &detrended->sites, NULL));

    size_t count = sites->count;
    double *values, rounding = 0;

    if (count == 0)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, values, count));
    memcpy(values, sites->marks, count * sizeof *values);
    regression.residuals = values;
    TRY(trend_centre(job, &regression.trend, sites->x, sites->y, count));
    if (trend->formula.offset != NULL)
        TRY(subtract_offset(job, &regression));

    double largest =
        larger(largest_magnitude(values, count), largest_magnitude(sites->marks, count));

    if (!isfinite(largest))
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the marks less the offset are not finite");
    detrended->unit = ldexp(1, ilogb(larger(largest, DBL_MIN)));
    for (size_t i = 0; i < count; i++)
        values[i] /= detrended->unit;
    TRY(job_poll(job));
    if (trend->basis.atom_count > 0 || trend->formula.offset != NULL)
    {
        rounding = DBL_EPSILON + NEGLIGIBLE * sqrt(centre_values(values, count, false));
        TRY(regress(job, &regression, &detrended->terms));
    }
    detrended->variance = centre_values(values, count, true);
    if (detrended->variance <= square(rounding) || detrended->terms >= count)
    {
        fill_doubles(values, count, 0);
        detrended->variance = 0;
    }
    sites->marks = values;
    return job_poll(job);
}
