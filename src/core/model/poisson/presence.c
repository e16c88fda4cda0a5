#include "core/model/poisson/presence.h"

#include <string.h>

#include "core/tiles/tessellation.h"

/* ---- The likelihood ---- */

/* Derivatives are by log m, and the information is the expected one. */
typedef struct Loss
{
    double value, slope, information;
} Loss;

typedef enum PixelCase
{
    LOGIT,
    CLOGLOG_EMPTY,
    CLOGLOG_OCCUPIED
} PixelCase;

static Loss
pixel_loss(PixelCase pixel, double m)
{
    if (m == 0)
        return (Loss){0};
    if (pixel == LOGIT)
        return (Loss){log1p(m), m / (1 + m), m / (1 + m) / (1 + m)};

    double ratio = m / expm1(m);

    if (pixel == CLOGLOG_OCCUPIED)
        return (Loss){log(m / -expm1(-m)), 1 - ratio, m * ratio};
    return (Loss){m, m, m * ratio};
}

static void
add_losses(const Job *job, PixelCase pixel, const Coefficients *coefficients, BatchRow *design,
           size_t count, double *sums)
{
    double gradient[FORMULA_MAX_COLUMNS], value = sums[0];
    BatchRow means, slopes = {0}, information = {0};
    CpuLevel cpu = job_cpu(job);

    SIMD_SELECT(cpu, weighted_intensity)
    (design, count, coefficients->values, coefficients->count, means);
    for (size_t i = 0; i < count; i++)
    {
        Loss loss = pixel_loss(pixel, means[i]);

        value += loss.value;
        slopes[i] = loss.slope;
        information[i] = loss.information;
    }

    /* Each order of moments has masses of its own, so the lower orders are put back. */
    memcpy(gradient, sums + 1, coefficients->count * sizeof *sums);
    SIMD_SELECT(cpu, add_moments)(design, count, information, coefficients->count, true, sums);
    memcpy(sums + 1, gradient, coefficients->count * sizeof *sums);
    SIMD_SELECT(cpu, add_moments)(design, count, slopes, coefficients->count, false, sums);
    sums[0] = value;
}

static void
add_logit_losses(const Job *job, const void *coefficients, BatchRow *design, size_t count,
                 double *sums)
{
    add_losses(job, LOGIT, coefficients, design, count, sums);
}

static void
add_cloglog_empty_losses(const Job *job, const void *coefficients, BatchRow *design, size_t count,
                         double *sums)
{
    add_losses(job, CLOGLOG_EMPTY, coefficients, design, count, sums);
}

static void
add_cloglog_occupied_losses(const Job *job, const void *coefficients, BatchRow *design,
                            size_t count, double *sums)
{
    add_losses(job, CLOGLOG_OCCUPIED, coefficients, design, count, sums);
}

static const Cells cells_of_link[] = {
    [LINK_LOGIT] = {.empty = add_logit_losses, .occupied = add_logit_losses},
    [LINK_CLOGLOG] = {.empty = add_cloglog_empty_losses, .occupied = add_cloglog_occupied_losses}};

/* ---- The pixels ---- */

/* The centres of the pixels with a count above zero. */
static Status
list_occupied(Job *job, const Tessellation *pixels, const double *counts, size_t most,
              Points *centres)
{
    double *x, *y;

    TRY(ALLOCATE(job, x, most));
    TRY(ALLOCATE(job, y, most));
    *centres = (Points){.x = x, .y = y};
    for (size_t pixel = 0; pixel < pixels->count; pixel++)
    {
        TRY(job_poll_step(job, pixel));
        if (counts[pixel] == 0)
            continue;
        x[centres->count] = pixel_centre_x(&pixels->grid, pixel % pixels->grid.columns);
        y[centres->count++] = pixel_centre_y(&pixels->grid, pixel / pixels->grid.columns);
    }
    return STATUS_SUCCESS;
}

/* Moves the occupied pixels' areas out of the tessellation. */
static Status
take_areas(Job *job, Tessellation *pixels, double *counts, Presence *presence)
{
    const Points *occupied = &presence->occupied;
    double whole = pixels->grid.pixel_width * pixels->grid.pixel_height, *areas;

    TRY(ALLOCATE(job, areas, occupied->count));
    for (size_t i = 0; i < occupied->count; i++)
    {
        size_t pixel = tessellation_locate(pixels, occupied->x[i], occupied->y[i]);

        TRY(job_poll_step(job, i));
        areas[i] = pixels->areas[pixel];
        presence->point_count += (size_t) counts[pixel];
        presence->constant += log(areas[i]) - counts[pixel] * log(whole);
        counts[pixel] = pixels->areas[pixel] = 0;
    }
    for (size_t pixel = 0; pixel < pixels->count; pixel++)
    {
        TRY(job_poll_step(job, pixel));
        if (counts[pixel] == 0)
            continue;
        presence->missing_area += pixels->areas[pixel];
        pixels->areas[pixel] = 0;
    }
    presence->cells.areas = areas;
    return STATUS_SUCCESS;
}

Status
presence_build(Job *job, PixelRegression regression, const Pattern *pattern, const Trend *trend,
               Presence *presence, Mesh *mesh)
{
    Box box = pattern->region->box;
    Tessellation pixels;
    PixelGrid grid;
    Points centres;
    double *counts;

    if (regression.pixel_size > larger(width_of(box), height_of(box)))
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "pixel_size must be at most the region's extent of %g, not %g",
                        larger(width_of(box), height_of(box)), regression.pixel_size);
    *presence = (Presence){.cells = cells_of_link[regression.link]};
    TRY(pixel_grid_over(job, pattern->region, regression.pixel_size, &grid));
    TRY(tessellation_of_pixels(job, pattern->region, grid, &pixels));
    TRY(ALLOCATE_ZEROED(job, counts, pixels.count));
    TRY(tessellation_count(job, &pixels, &pattern->points, counts));
    TRY(list_occupied(job, &pixels, counts, size_min(pattern->points.count, pixels.count),
                      &centres));
    TRY(trend_select_points(job, trend, &centres, &presence->occupied));
    TRY(take_areas(job, &pixels, counts, presence));
    job_free(job, counts);
    *mesh = (Mesh){.region = pattern->region,
                   .trend = trend,
                   .exact = true,
                   .pixels = grid,
                   .pixel_areas = pixels.areas};
    return STATUS_SUCCESS;
}
