#include "core/intensity/sharpen.h"

#include "core/intensity/density.h"
#include "core/intensity/mass.h"
#include "core/intensity/smoother.h"

/* Of a difference quotient, in sigmas. */
#define NUDGE (1.0 / 16)

/*
 * Both sums come from the same approximate kernel, so its error is in proportion to sigma, however
 * far the points are from `origin`.
 */
static Status
shift_along_axis(Job *job, Smoother smoother, const double *totals, const double *coordinates,
                 double origin, double *shifts)
{
    size_t count = smoother.pattern->points.count;
    double *offsets;

    TRY(ALLOCATE(job, offsets, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        offsets[i] = coordinates[i] - origin;
    }
    smoother.weights = offsets;
    TRY(smooth_at_points(job, &smoother, false, shifts));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        shifts[i] = shifts[i] / totals[i] - offsets[i];
    }
    job_free(job, offsets);
    return STATUS_SUCCESS;
}

Status
sharpening_shifts(Job *job, const Pattern *pattern, double sigma, double *dx, double *dy)
{
    const Points *points = &pattern->points;
    Smoother smoother = {kernel_of(KERNEL_GAUSSIAN, sigma, sigma), pattern, NULL};
    double *totals;

    TRY(check_sigmas(job, sigma, sigma));
    TRY(check_sigma_resolved(job, pattern->region, sigma));
    if (points->count == 0)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, totals, points->count));
    job_expect_later_work(job, 2);
    TRY(smooth_at_points(job, &smoother, false, totals));
    job_expect_later_work(job, 1);
    TRY(shift_along_axis(job, smoother, totals, points->x, pattern->region->box.xmin, dx));
    job_expect_later_work(job, 0);
    TRY(shift_along_axis(job, smoother, totals, points->y, pattern->region->box.ymin, dy));
    job_free(job, totals);
    return STATUS_SUCCESS;
}

/* A point is nudged whichever way keeps it in the region; where none does, it has no shift. */
static Status
subtract_edge_shifts(Job *job, const Pattern *pattern, double sigma, const double *masses,
                     bool along_x, double *shifts)
{
    const Points *points = &pattern->points;
    const double *given = along_x ? points->x : points->y;
    Kernel kernel = kernel_of(KERNEL_GAUSSIAN, sigma, sigma);
    double dx = along_x * NUDGE * sigma, dy = !along_x * NUDGE * sigma, *moved, *moved_masses;
    Pattern nudged = *pattern;

    TRY(ALLOCATE(job, moved, points->count));
    TRY(ALLOCATE(job, moved_masses, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        int way = region_contains(pattern->region, points->x[i] + dx, points->y[i] + dy)
                      ? 1
                      : -region_contains(pattern->region, points->x[i] - dx, points->y[i] - dy);

        TRY(job_poll_step(job, i));
        moved[i] = given[i] + way * NUDGE * sigma;
    }
    *(along_x ? &nudged.points.x : &nudged.points.y) = moved;
    TRY(kernel_mass_at_points(job, &kernel, &nudged, moved_masses));
    for (size_t i = 0; i < points->count; i++)
    {
        double slope = log(moved_masses[i] / masses[i]) / (moved[i] - given[i]);

        TRY(job_poll_step(job, i));
        shifts[i] = isfinite(slope) ? shifts[i] - square(sigma) * slope : 0;
    }
    job_free(job, moved);
    job_free(job, moved_masses);
    return STATUS_SUCCESS;
}

Status
uphill_shifts(Job *job, const Pattern *pattern, double sigma, double *dx, double *dy)
{
    Kernel kernel = kernel_of(KERNEL_GAUSSIAN, sigma, sigma);
    double *masses;

    TRY(sharpening_shifts(job, pattern, sigma, dx, dy));
    if (pattern->points.count == 0)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, masses, pattern->points.count));
    TRY(kernel_mass_at_points(job, &kernel, pattern, masses));
    TRY(subtract_edge_shifts(job, pattern, sigma, masses, true, dx));
    TRY(subtract_edge_shifts(job, pattern, sigma, masses, false, dy));
    job_free(job, masses);
    return STATUS_SUCCESS;
}
