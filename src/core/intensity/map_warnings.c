#include "core/intensity/map_warnings.h"

#include "core/checks/stacks.h"
#include "core/checks/strays.h"
#include "core/intensity/bandwidth.h"
#include "core/intensity/mass.h"

#define DECISIVE_SHARE 0.25
#define DECISIVE_WIDENING 1.25

typedef struct Stack
{
    size_t first, count;
    double weight;
} Stack;

static Status
find_heaviest_stack(Job *job, const Points *points, const double *weights, Stack *heaviest)
{
    *heaviest = (Stack){0};
    for (size_t i = 0; i + LEAST_STACK <= points->count; i++)
    {
        Stack stack = {.first = i};

        TRY(job_poll_step(job, i));
        if (points->x[i] != points->x[i + LEAST_STACK - 1])
            continue;
        do
        {
            stack.weight += weights != NULL ? weights[i + stack.count] : 1;
            stack.count++;
        } while (i + stack.count < points->count && !begins_address(points, i + stack.count));
        if (stack.count >= LEAST_STACK && stack.weight > heaviest->weight)
            *heaviest = stack;
        i += stack.count - 1;
        TRY(job_poll(job));
    }
    return STATUS_SUCCESS;
}

Status
warn_of_decisive_stack(Job *job, const Pattern *pattern, const DensityOptions *options,
                       const Raster *raster)
{
    const PixelGrid *grid = &raster->grid;
    double sigma = options->sigma, peak = 0;
    Raster estimate = *raster;
    Stack stack;

    TRY(find_heaviest_stack(job, &pattern->points, options->weights, &stack));
    if (stack.count == 0)
        return STATUS_SUCCESS;
    if (isnan(sigma))
        TRY(select_bandwidth(job, pattern, BANDWIDTH_SCOTT, &sigma));
    if (isnan(sigma))
        return STATUS_SUCCESS;

    double sigma_y = isnan(options->sigma_y) ? sigma : options->sigma_y;
    Kernel kernel = kernel_of(options->kernel, sigma, sigma_y);
    Pattern alone = {pattern->region,
                     .points = points_slice(&pattern->points, stack.first, stack.first + 1)};
    double spread = larger(kernel_integral(&kernel), grid->pixel_width * grid->pixel_height);

    if (options->edge != EDGE_NONE && !is_narrower_than_pixel(grid, sigma, sigma_y))
        TRY(kernel_mass_at_points(job, &kernel, &alone, &spread));
    if (raster->band_count == 0)
    {
        int warnings = job->warning_count;

        TRY(density_raster(job, pattern, options, grid, false, &estimate));
        job->warning_count = warnings; /* they are not about the user's map */
    }
    for (size_t i = 0; i < grid->columns * grid->rows; i++)
    {
        TRY(job_poll_step(job, i));
        peak = larger(estimate.bands[0][i], peak);
    }
    if (peak > 0 && stack.weight / spread >= DECISIVE_SHARE * peak)
        job_warn(job, "If that place stands for an unknown one, leave them out.",
                 "a peak of the map comes from %zu points at the one place %s; see pp_check",
                 stack.count, name_of_place(pattern, stack.first).text);
    return STATUS_SUCCESS;
}

Status
warn_of_decisive_strays(Job *job, const Pattern *pattern)
{
    const Points *points = &pattern->points;
    double sigma, sigma_without;
    Strays strays;
    Pattern rest;
    bool *keep;

    TRY(find_strays(job, pattern, &strays));
    if (strays.count == 0)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, keep, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        keep[i] = stray_remoteness(&strays, points, i) == 0;
    }
    TRY(pattern_filter(job, pattern, keep, &rest, NULL));
    TRY(select_bandwidth(job, pattern, BANDWIDTH_SCOTT, &sigma));

    int warnings = job->warning_count;

    TRY(select_bandwidth(job, &rest, BANDWIDTH_SCOTT, &sigma_without));
    job->warning_count = warnings; /* they are not about the user's pattern */
    if (sigma > DECISIVE_WIDENING * sigma_without)
        job_warn(job, STRAYS_HINT,
                 "the default sigma is %.3g, not %.3g, because of %zu of %zu points, as far off as "
                 "%s; see pp_check",
                 sigma, sigma_without, strays.count, points->count,
                 name_of_place(pattern, strays.farthest).text);
    return STATUS_SUCCESS;
}

Status
warn_of_decisive_points(Job *job, const Pattern *pattern, const DensityOptions *options,
                        const Raster *raster)
{
    if (raster->band_count == 0)
        return STATUS_SUCCESS;
    if (isnan(options->sigma))
        TRY(warn_of_decisive_strays(job, pattern));
    return warn_of_decisive_stack(job, pattern, options, raster);
}
