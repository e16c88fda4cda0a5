#include "core/intensity/density.h"

#include <float.h>

#include "core/intensity/mass.h"
#include "core/intensity/scott.h"
#include "core/intensity/smoother.h"

const Word density_edge_words[] = {
    {"uniform", EDGE_UNIFORM}, {"diggle", EDGE_DIGGLE}, {"none", EDGE_NONE}, {NULL, 0}};

typedef struct Estimate
{
    double sigma_x, sigma_y;
    Smoother smoother;
    double *weights; /* the smoother's, if it has any */
    double unit;     /* of those weights, which is chosen so that their squares stay in range */
} Estimate;

Status
check_sigmas(Job *job, double sigma_x, double sigma_y)
{
    if (sigma_x > MAX_COORDINATE || sigma_y > MAX_COORDINATE)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "%s must be at most %g, not %g",
                        sigma_x > MAX_COORDINATE ? "sigma" : "sigma_y", MAX_COORDINATE,
                        sigma_x > MAX_COORDINATE ? sigma_x : sigma_y);
    return STATUS_SUCCESS;
}

static Status
choose_sigmas(Job *job, const Pattern *pattern, const DensityOptions *options, Estimate *estimate)
{
    *estimate = (Estimate){options->sigma, options->sigma_y, .unit = 1};
    if (isnan(options->sigma))
        TRY(scott_bandwidth(job, pattern, &estimate->sigma_x));
    if (isnan(options->sigma_y))
        estimate->sigma_y = estimate->sigma_x;
    return check_sigmas(job, estimate->sigma_x, estimate->sigma_y);
}

/* With `per_mass`, each weight is divided by the kernel's mass about its point. */
static Status
prepare_smoother(Job *job, const Pattern *pattern, const DensityOptions *options, bool per_mass,
                 Estimate *estimate)
{
    double least = LEAST_SIGMA * pattern->region->tolerance, largest = 0;
    size_t count = pattern->points.count;
    Kernel kernel = kernel_of(options->kernel, larger(estimate->sigma_x, least),
                              larger(estimate->sigma_y, least));

    estimate->smoother = (Smoother){kernel, pattern, NULL};
    if (options->weights == NULL && !per_mass)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, estimate->weights, count));
    if (per_mass)
        TRY(kernel_mass_at_points(job, &kernel, pattern, estimate->weights));
    for (size_t i = 0; options->weights != NULL && i < count; i++)
    {
        TRY(job_poll_step(job, i));
        largest = larger(fabs(options->weights[i]), largest);
    }
    estimate->unit = largest > 0 ? largest : 1;
    for (size_t i = 0; i < count; i++)
    {
        double weight = options->weights != NULL ? options->weights[i] / estimate->unit : 1;

        TRY(job_poll_step(job, i));
        estimate->weights[i] = per_mass ? weight / estimate->weights[i] : weight;
    }
    estimate->smoother.weights = estimate->weights;
    return STATUS_SUCCESS;
}

static Status
scale_values(Job *job, double *values, size_t count, double factor)
{
    for (size_t i = 0; factor != 1 && i < count; i++)
    {
        TRY(job_poll_step(job, i));
        values[i] *= factor;
        if (isinf(values[i]))
            return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Give the marks in a larger unit.",
                                 "the weighted intensity exceeds %g", DBL_MAX);
    }
    return STATUS_SUCCESS;
}

/* ---- At pixels ---- */

bool
is_narrower_than_pixel(const PixelGrid *grid, double sigma_x, double sigma_y)
{
    return sigma_x < grid->pixel_width * (1 - 1e-9) || sigma_y < grid->pixel_height * (1 - 1e-9);
}

void
warn_of_narrow_kernel(Job *job, const PixelGrid *grid, double sigma_x, double sigma_y)
{
    bool along_x = is_narrower_than_pixel(grid, sigma_x, INFINITY);

    job_warn(job, "Give a smaller pixel_size or a larger sigma for values at pixel centres.",
             "sigma %g is smaller than a pixel of %g, so pixels hold averages over their area",
             along_x ? sigma_x : sigma_y, along_x ? grid->pixel_width : grid->pixel_height);
}

static Status
take_roots(Job *job, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        values[i] = sqrt(values[i]);
    }
    return STATUS_SUCCESS;
}

/* For a Poisson process, the sum of a sum's squared terms estimates its variance. Spends the
 * weights. */
static Status
smooth_squares(Job *job, Estimate *estimate, Raster *raster)
{
    Smoother squares = estimate->smoother;

    squares.kernel = kernel_squared(&squares.kernel);
    for (size_t i = 0; estimate->weights != NULL && i < squares.pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        estimate->weights[i] = square(estimate->weights[i]);
    }
    return smooth_at_pixels(job, &squares, &raster->grid, raster->bands[1]);
}

static Status
fill_raster(Job *job, const Pattern *pattern, const DensityOptions *options, Estimate *estimate,
            Raster *raster)
{
    const PixelGrid *grid = &raster->grid;
    const Smoother *smoother = &estimate->smoother;
    size_t pixels = grid->columns * grid->rows;
    bool narrow = is_narrower_than_pixel(grid, estimate->sigma_x, estimate->sigma_y);

    TRY(prepare_smoother(job, pattern, options, !narrow && options->edge == EDGE_DIGGLE, estimate));
    if (narrow)
    {
        warn_of_narrow_kernel(job, grid, estimate->sigma_x, estimate->sigma_y);
        TRY(smooth_over_pixels(job, smoother, options->edge != EDGE_NONE, raster));
    }
    else
        TRY(smooth_at_pixels(job, smoother, grid, raster->bands[0]));
    if (raster->band_count > 1)
    {
        if (!narrow)
            TRY(smooth_squares(job, estimate, raster));
        TRY(take_roots(job, raster->bands[1], pixels));
    }
    job_free(job, estimate->weights);
    if (!narrow && options->edge == EDGE_UNIFORM)
        TRY(divide_by_kernel_mass(job, &smoother->kernel, pattern->region, raster));
    if (!narrow && options->edge == EDGE_NONE)
        estimate->unit /= kernel_integral(&smoother->kernel);
    for (size_t band = 0; band < raster->band_count; band++)
        TRY(scale_values(job, raster->bands[band], pixels, estimate->unit));
    return STATUS_SUCCESS;
}

Status
density_raster(Job *job, const Pattern *pattern, const DensityOptions *options,
               const PixelGrid *grid, bool with_error, Raster *raster)
{
    Estimate estimate;

    TRY(choose_sigmas(job, pattern, options, &estimate));
    if (isnan(estimate.sigma_x) && pattern->points.count > 1)
        return raster_allocate(job, pattern_srid(pattern), grid, 0, raster);
    TRY(raster_allocate(job, pattern_srid(pattern), grid, with_error ? 2 : 1, raster));
    TRY(raster_mask(job, pattern->region, raster));
    if (isnan(estimate.sigma_x) || pattern->points.count == 0)
        return STATUS_SUCCESS;
    return fill_raster(job, pattern, options, &estimate, raster);
}

/* ---- At points ---- */

static Status
divide_by_masses(Job *job, const Smoother *smoother, double *values)
{
    double *masses;

    TRY(ALLOCATE(job, masses, smoother->pattern->points.count));
    TRY(kernel_mass_at_points(job, &smoother->kernel, smoother->pattern, masses));
    for (size_t i = 0; i < smoother->pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        values[i] /= masses[i];
    }
    job_free(job, masses);
    return STATUS_SUCCESS;
}

Status
check_sigma_resolved(Job *job, const Region *region, double sigma)
{
    double least = LEAST_SIGMA * region->tolerance;

    if (sigma < least)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "sigma must be at least %.2g at the precision of these coordinates, not %g",
                        least, sigma);
    return STATUS_SUCCESS;
}

Status
density_at_points(Job *job, const Pattern *pattern, const DensityOptions *options,
                  bool leave_one_out, double *intensities)
{
    size_t count = pattern->points.count;
    Estimate estimate;

    TRY(choose_sigmas(job, pattern, options, &estimate));
    if (isnan(estimate.sigma_x) || count == 0)
    {
        fill_doubles(intensities, count, count == 1 && leave_one_out ? 0 : NAN);
        return STATUS_SUCCESS;
    }
    TRY(check_sigma_resolved(job, pattern->region, smaller(estimate.sigma_x, estimate.sigma_y)));
    TRY(prepare_smoother(job, pattern, options, options->edge == EDGE_DIGGLE, &estimate));
    TRY(smooth_at_points(job, &estimate.smoother, leave_one_out, intensities));
    job_free(job, estimate.weights);
    if (options->edge == EDGE_UNIFORM)
        TRY(divide_by_masses(job, &estimate.smoother, intensities));
    if (options->edge == EDGE_NONE)
        estimate.unit /= kernel_integral(&estimate.smoother.kernel);
    return scale_values(job, intensities, count, estimate.unit);
}
