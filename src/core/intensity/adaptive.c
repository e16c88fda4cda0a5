#include "core/intensity/adaptive.h"

#include "core/base/parallel.h"
#include "core/intensity/bandwidth.h"
#include "core/intensity/density.h"
#include "core/numeric/interval.h"
#include "core/raster/coverage.h"
#include "core/tiles/dirichlet.h"

/* No point's bandwidth exceeds sigma by more than this factor. */
#define WIDEST_FACTOR 5

/* Between the logarithms of the bandwidths that are smoothed. The error is half its square. */
#define RUNG 0.03

#define FOLDS 5
#define DEALS 40
#define DEALS_PER_CHUNK 2

static Status
add_band(Job *job, Raster *raster, const double *band, double factor)
{
    for (size_t i = 0; i < raster->grid.columns * raster->grid.rows; i++)
    {
        TRY(job_poll_step(job, i));
        raster->bands[0][i] += factor * band[i];
    }
    return STATUS_SUCCESS;
}

/* ---- Abramson: each point is shared between the two nearest on a ladder of bandwidths ---- */

typedef struct Ladder
{
    const Pattern *pattern;
    DensityOptions options;
    double *heights; /* of each point's bandwidth, in rungs below the widest */
    double lowest;
    double *x, *y, *weights; /* of one rung's points */
} Ladder;

static Status
place_on_ladder(Job *job, Ladder *ladder)
{
    size_t count = ladder->pattern->points.count;
    double *heights = ladder->heights, mean = 0;

    TRY(density_at_points(job, ladder->pattern, &ladder->options, false, heights));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        heights[i] = log(heights[i]);
        mean += heights[i] / count;
    }
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        heights[i] = larger(log(WIDEST_FACTOR) + (heights[i] - mean) / 2, 0) / RUNG;
        ladder->lowest = larger(heights[i], ladder->lowest);
    }
    return STATUS_SUCCESS;
}

static Status
add_rung(Job *job, const Ladder *ladder, size_t rung, Raster *raster, double *narrowest)
{
    const Points *points = &ladder->pattern->points;
    Pattern part = {ladder->pattern->region, .points = {.x = ladder->x, .y = ladder->y}};
    DensityOptions options = ladder->options;
    int warnings = job->warning_count;
    Raster layer;

    for (size_t i = 0; i < points->count; i++)
    {
        double weight = 1 - fabs(ladder->heights[i] - rung);

        TRY(job_poll_step(job, i));
        if (weight <= 0)
            continue;
        ladder->x[part.points.count] = points->x[i];
        ladder->y[part.points.count] = points->y[i];
        ladder->weights[part.points.count++] = weight;
    }
    if (part.points.count == 0)
        return STATUS_SUCCESS;
    *narrowest = options.sigma *= WIDEST_FACTOR * exp(-RUNG * rung);
    options.weights = ladder->weights;
    TRY(density_raster(job, &part, &options, &raster->grid, false, &layer));
    job->warning_count = warnings; /* one warning of narrow kernels stands for all rungs */
    TRY(add_band(job, raster, layer.bands[0], 1));
    raster_free(job, &layer);
    return STATUS_SUCCESS;
}

Status
abramson_density(Job *job, const Pattern *pattern, double sigma, const PixelGrid *grid,
                 Raster *raster)
{
    size_t count = pattern->points.count;
    Ladder ladder = {pattern, .options = {KERNEL_GAUSSIAN, sigma, NAN, .edge = EDGE_UNIFORM}};
    double narrowest = INFINITY, pixel = larger(grid->pixel_width, grid->pixel_height);

    if (isnan(sigma))
        TRY(select_bandwidth(job, pattern, BANDWIDTH_SCOTT, &ladder.options.sigma));
    if (count < 2 || isnan(ladder.options.sigma))
        return density_raster(job, pattern, &ladder.options, grid, false, raster);
    TRY(raster_allocate(job, pattern_srid(pattern), grid, 1, raster));
    TRY(ALLOCATE(job, ladder.heights, 4 * count));
    ladder.x = ladder.heights + count;
    ladder.y = ladder.x + count;
    ladder.weights = ladder.y + count;
    TRY(place_on_ladder(job, &ladder));
    for (size_t rung = 0; rung < ladder.lowest + 1; rung++)
        TRY(add_rung(job, &ladder, rung, raster, &narrowest));
    job_free(job, ladder.heights);
    if (narrowest < pixel)
        job_warn(job, "Give a smaller pixel_size or a larger sigma for values at pixel centres.",
                 "bandwidths go down to %.3g, and those below a pixel of %g are averaged over it",
                 narrowest, pixel);
    return STATUS_SUCCESS;
}

/* ---- Dirichlet: each deal of the points into folds gives that many thinnings ---- */

typedef struct Dealing
{
    const Pattern *pattern;
    const Random *random;
    const PixelGrid *grid;
} Dealing;

/* Of `count` pixels, the first whose centre is no less than a position counted in pixels. */
static size_t
first_centre_from(double position, size_t count)
{
    return (size_t) clamp(ceil(position - 0.5), 0, count);
}

/* The stretch of the horizontal line at y that is within `margin` of a convex cell's sides. */
static RealInterval
cell_section(const Shape *cell, Box box, double margin, double y)
{
    RealInterval section = {box.xmin, box.xmax};

    for (size_t i = 0, before = cell->vertex_count - 1; i < cell->vertex_count; before = i++)
    {
        double dx = cell->x[i] - cell->x[before], dy = cell->y[i] - cell->y[before];
        double offset = dx * (y - cell->y[before]) + margin * (fabs(dx) + fabs(dy));

        if (dy > 0)
            section.high = smaller(cell->x[before] + offset / dy, section.high);
        else if (dy < 0)
            section.low = larger(cell->x[before] + offset / dy, section.low);
    }
    return section;
}

/* Overwrites, so that a centre on the line between two cells has the value of just one. */
static Status
paint_cell(Job *job, const PixelGrid *grid, const Shape *cell, double margin, double value,
           double *band)
{
    Box box = box_grown(box_of_points(cell->x, cell->y, cell->vertex_count), margin);
    Box about = positions_about(grid, box);
    size_t end = first_centre_from(about.ymax, grid->rows);

    for (size_t row = first_centre_from(about.ymin, grid->rows); row < end; row++)
    {
        double x, y = pixel_centre_y(grid, row);
        RealInterval section = cell_section(cell, box, margin, y);
        Box span = grid->graticule != NULL
                       ? about
                       : positions_about(grid, (Box){section.low, y, section.high, y});
        size_t stop = first_centre_from(span.xmax, grid->columns);

        TRY(job_poll(job));
        for (size_t column = first_centre_from(span.xmin, grid->columns); column < stop; column++)
        {
            if (grid->graticule != NULL)
            {
                pixel_centre(grid, column, row, &x, &y);
                section = cell_section(cell, box, margin, y);
                if (!box_covers((Box){section.low, box.ymin, section.high, box.ymax}, x, y))
                    continue;
            }
            band[row * grid->columns + column] = value;
        }
    }
    return STATUS_SUCCESS;
}

static Status
add_fold(Job *job, const Pattern *fold, Raster *sums)
{
    const Points *points = &fold->points;
    Dirichlet diagram;
    Raster layer;

    TRY(raster_allocate(job, 0, &sums->grid, 1, &layer));
    TRY(dirichlet_begin(job, fold, &diagram));
    for (size_t site = 0, i = 0; site < diagram.sites.count; site++)
    {
        size_t first = i;
        double area;

        while (i < points->count && points->x[i] == points->x[first] &&
               points->y[i] == points->y[first])
            i++;
        TRY(dirichlet_find_cell(job, &diagram, site));
        if (diagram.cell.path_count == 0)
            continue;
        TRY(region_area_within(job, fold->region, &diagram.cell, &area));
        if (area > 0)
            TRY(paint_cell(job, &sums->grid, &diagram.cell, 32 * fold->region->tolerance,
                           (i - first) / area, layer.bands[0]));
    }
    TRY(add_band(job, sums, layer.bands[0], 1.0 / DEALS));
    raster_free(job, &layer);
    return STATUS_SUCCESS;
}

static Status
add_deals(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const Dealing *dealing = context;
    const Pattern *pattern = dealing->pattern;
    Pattern bare = {pattern->region,
                    .points = {pattern->points.count, pattern->points.x, .y = pattern->points.y}};
    Raster total = {.grid = *dealing->grid, .band_count = 1, .bands = {sums}};
    bool *chosen;

    TRY(ALLOCATE(job, chosen, bare.points.count));
    for (size_t number = first * FOLDS; number < end * FOLDS; number++)
    {
        Random random = random_substream(dealing->random, number / FOLDS);
        Pattern fold;

        for (size_t i = 0; i < bare.points.count; i++)
        {
            TRY(job_poll_step(job, i));
            chosen[i] = random_below(&random, FOLDS) == number % FOLDS;
        }
        TRY(pattern_filter(job, &bare, chosen, &fold, NULL));
        if (fold.points.count > 0)
            TRY(add_fold(job, &fold, &total));
    }
    return STATUS_SUCCESS;
}

Status
dirichlet_density(Job *job, const Pattern *pattern, const Random *random, const PixelGrid *grid,
                  Raster *raster)
{
    TRY(raster_allocate(job, pattern_srid(pattern), grid, 1, raster));
    TRY(parallel_sum(job, DEALS, DEALS_PER_CHUNK, add_deals, &(Dealing){pattern, random, grid},
                     grid->columns * grid->rows, raster->bands[0]));
    return raster_mask(job, pattern->region, raster);
}
