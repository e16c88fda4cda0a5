/*
 * Smoothed residuals. The fitted part is gathered into the cells of a lattice much finer than the
 * kernel, and each cell joins the points as a negative weight at its centre of mass. So both parts
 * go through the same smoother and the same edge correction.
 */
#include <gsl/gsl_statistics_double.h>

#include "core/base/sort.h"
#include "core/diagnostics/residuals.h"
#include "core/intensity/bandwidth.h"
#include "core/model/simulate.h"
#include "core/trend/interior.h"
#include "core/trend/quadrature.h"

/* Above this many, cells grow as far as the kernel allows. */
#define AMPLE_CELLS 1e6
#define MAX_CELLS 1e9

/* The mesh needs this many along a side to give each a single node. */
#define LEAST_CELLS_ALONG_A_SIDE 32

#define QQ_PIXELS 4096

typedef struct Cell
{
    double mass, x, y; /* the last two times the mass, from the lattice's corner */
} Cell;

typedef struct Gathering
{
    const Exposure *exposure;
    ResidualKind kind;
    PixelGrid lattice;
    Cell *cells;
    Cell *areas; /* unless NULL, the same with the area for the mass */
} Gathering;

/* Its cells nest with the pixels, or averages over pixels would show a moire. With a
 * graticule they cannot, and stay fine instead. */
static Status
choose_lattice(Job *job, Box box, const PixelGrid *grid, const DensityOptions *options,
               PixelGrid *lattice)
{
    bool gaussian = options->kernel == KERNEL_GAUSSIAN;
    double pixel = larger(grid->pixel_width, grid->pixel_height);
    double coarsest =
        larger(options->sigma / (gaussian ? 1 : 8), grid->graticule != NULL ? pixel / 8 : pixel);
    double wanted = smaller(larger(options->sigma / (gaussian ? 8 : 24), pixel / 8),
                            larger(width_of(box), height_of(box)) / LEAST_CELLS_ALONG_A_SIDE);

    for (double scale = exp2(floor(log2(wanted / pixel)));; scale *= 2)
    {
        double width = scale * grid->pixel_width, height = scale * grid->pixel_height;
        double left = box.xmin - fmod(fmod(box.xmin - grid->left, width) + width, width);
        double top = box.ymax + fmod(fmod(grid->top - box.ymax, height) + height, height);
        double columns = ceil((box.xmax - left) / width), rows = ceil((top - box.ymin) / height);

        if (columns * rows > AMPLE_CELLS && 2 * scale * pixel <= coarsest)
            continue;
        if (!(columns * rows <= MAX_CELLS))
            return job_fail_hint(job, STATUS_LIMIT_EXCEEDED, "Give a larger sigma.",
                                 "sigma %g is too small for residuals over this region",
                                 options->sigma);
        *lattice = (PixelGrid){(size_t) columns, (size_t) rows, left, top, width, height, NULL};
        return STATUS_SUCCESS;
    }
}

static void
add_to_cell(Cell *cell, double x, double y, double mass)
{
    *cell = (Cell){cell->mass + mass, cell->x + mass * x, cell->y + mass * y};
}

static Status
gather_nodes(Job *job, void *context, const Quadrature *quadrature, Batch *batch)
{
    const Gathering *gathering = context;
    const PixelGrid *lattice = &gathering->lattice;
    BatchRow intensity;

    (void) quadrature;
    exposure_intensity(job, gathering->exposure, batch, intensity);
    for (size_t i = 0; i < batch->count; i++)
    {
        double x = batch->names[NAME_X][i] - lattice->left;
        double y = lattice->top - batch->names[NAME_Y][i];
        size_t column = (size_t) clamp(x / lattice->pixel_width, 0, lattice->columns - 1.0);
        size_t row = (size_t) clamp(y / lattice->pixel_height, 0, lattice->rows - 1.0);
        double area = batch->design[DESIGN_WEIGHT][i];

        add_to_cell(&gathering->cells[column * lattice->rows + row], x, y,
                    area * residual_density_of(gathering->exposure, gathering->kind, intensity[i]));
        if (gathering->areas != NULL)
            add_to_cell(&gathering->areas[column * lattice->rows + row], x, y, area);
    }
    return STATUS_SUCCESS;
}

/* The first n points and the cells in order of x, with their weights as marks. */
static Status
join_points_and_cells(Job *job, const Gathering *gathering, size_t n, Points *joined)
{
    const Exposure *exposure = gathering->exposure;
    const PixelGrid *lattice = &gathering->lattice;
    size_t all = n + lattice->columns * lattice->rows, count = 0;
    double *x, *y, *weights;
    SortItem *order;

    TRY(ALLOCATE(job, order, all));
    for (size_t i = 0; i < all; i++)
    {
        const Cell *cell = i < n ? NULL : &gathering->cells[i - n];

        TRY(job_poll_step(job, i));
        if (i < n)
            order[count++] = (SortItem){sort_key_of_double(exposure->x[i]), i};
        else if (cell->mass > 1e-300)
            order[count++] =
                (SortItem){sort_key_of_double(lattice->left + cell->x / cell->mass), i};
    }
    TRY(sort_items(job, order, count));
    TRY(ALLOCATE(job, x, count + SIMD_PADDING));
    TRY(ALLOCATE(job, y, count + SIMD_PADDING));
    TRY(ALLOCATE(job, weights, count + SIMD_PADDING));
    for (size_t k = 0; k < count; k++)
    {
        size_t i = order[k].payload;
        const Cell *cell = i < n ? NULL : &gathering->cells[i - n];

        TRY(job_poll_step(job, k));
        x[k] = double_of_sort_key(order[k].key);
        y[k] = i < n ? exposure->y[i] : lattice->top - cell->y / cell->mass;
        weights[k] = i < n ? residual_mass(gathering->kind, exposure->intensities[i]) : -cell->mass;
        if (!isfinite(weights[k]))
            return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Use raw residuals.",
                                 "the residual at (%.10g, %.10g) is infinite", x[k], y[k]);
    }
    job_free(job, order);
    *joined = (Points){.count = count, .x = x, .y = y, .marks = weights};
    return STATUS_SUCCESS;
}

/* Where a covariate has no value there is no model, and so no residual. */
static Status
mask_as_prediction(Job *job, const Model *model, Raster *raster)
{
    Raster fitted;

    if (model->trend.covariates.count == 0)
        return STATUS_SUCCESS;
    TRY(model_predict(job, model, &raster->grid, false, &fitted));
    for (size_t i = 0; i < raster->grid.columns * raster->grid.rows; i++)
    {
        TRY(job_poll_step(job, i));
        if (isnan(fitted.bands[0][i]))
            raster->bands[0][i] = NAN;
    }
    raster_free(job, &fitted);
    return STATUS_SUCCESS;
}

static Status
smooth_gathered(Job *job, const Gathering *gathering, size_t point_count, DensityOptions options,
                const PixelGrid *grid, Raster *raster)
{
    Pattern joined = {.region = gathering->exposure->mesh.region};

    TRY(join_points_and_cells(job, gathering, point_count, &joined.points));
    job_free(job, gathering->cells);
    options.weights = joined.points.marks;
    return density_raster(job, &joined, &options, grid, false, raster);
}

/* Residuals of a conditional intensity end at the fit's border, so that is the edge to correct for.
 */
static Status
confine_to_interior(Job *job, Gathering *gathering, DensityOptions options, Raster *raster)
{
    const Model *model = gathering->exposure->model;
    const PixelGrid *grid = &raster->grid;
    double border = gathering->exposure->neighbours->overlay->border;
    double types = (double) trend_type_count(&model->trend), x, y;
    Raster cover = {0};

    gathering->cells = gathering->areas;
    if (gathering->areas != NULL)
        TRY(smooth_gathered(job, gathering, 0, options, grid, &cover));
    for (size_t i = 0; i < grid->columns * grid->rows; i++)
    {
        double *value = &raster->bands[0][i];

        TRY(job_poll_step(job, 64 * i + 63));
        pixel_centre(grid, i % grid->columns, i / grid->columns, &x, &y);
        if (isnan(*value) || !interior_contains(model->pattern->region, border, x, y))
            *value = NAN;
        else if (cover.band_count > 0)
            *value = ratio_or_nan(*value, -cover.bands[0][i] / types);
    }
    return STATUS_SUCCESS;
}

Status
residual_raster(Job *job, const Model *model, ResidualKind kind, DensityOptions options,
                const PixelGrid *grid, Raster *raster)
{
    Exposure exposure;
    Gathering gathering = {.exposure = &exposure, .kind = kind};

    *raster = (Raster){0};
    if (model->kind->conditional != NULL && options.edge == EDGE_DIGGLE)
        return model_lacks(job, STATUS_UNSUPPORTED, "Use 'uniform' or 'none'.", model,
                           "residuals with Diggle's edge correction");
    if (isnan(options.sigma))
        TRY(select_bandwidth(job, model->pattern, BANDWIDTH_SCOTT, &options.sigma));
    if (isnan(options.sigma))
        return STATUS_SUCCESS;
    TRY(exposure_build(job, model->pattern, model, NULL, &exposure));
    TRY(choose_lattice(job, model->pattern->region->box, grid, &options, &gathering.lattice));

    size_t cells = gathering.lattice.columns * gathering.lattice.rows;

    TRY(ALLOCATE_ZEROED(job, gathering.cells, cells));
    if (exposure.neighbours != NULL && options.edge == EDGE_UNIFORM)
    {
        TRY(ALLOCATE_ZEROED(job, gathering.areas, cells));
        options.edge = EDGE_NONE;
    }
    TRY(mesh_cut_at_lattice(job, &gathering.lattice, &exposure.mesh));
    TRY(quadrature_visit(job, &exposure.mesh, gather_nodes, &gathering));
    TRY(smooth_gathered(job, &gathering, exposure.count, options, grid, raster));
    if (exposure.neighbours != NULL)
        TRY(confine_to_interior(job, &gathering, options, raster));
    return mask_as_prediction(job, model, raster);
}

/* ---- Quantiles ---- */

typedef struct Comparison
{
    const Model *model;
    ResidualKind kind;
    DensityOptions options;
    PixelGrid grid;
    ModelSimulator simulator;
    size_t nsim;
    double *simulated; /* nsim values for each quantile; NaN for a pattern without a fit */
} Comparison;

/* Leaves the quantiles as they are if no pixel has a value. */
static Status
field_quantiles(Job *job, const Comparison *comparison, const Model *model, double *quantiles,
                size_t stride)
{
    Raster raster;
    size_t count = 0;

    TRY(residual_raster(job, model, comparison->kind, comparison->options, &comparison->grid,
                        &raster));
    for (size_t i = 0; i < raster.grid.columns * raster.grid.rows; i++)
        if (!isnan(raster.bands[0][i]))
            raster.bands[0][count++] = raster.bands[0][i];
    TRY(sort_doubles(job, raster.bands[0], count));
    for (size_t k = 0; count > 0 && k < QQ_QUANTILES; k++)
        quantiles[k * stride] = gsl_stats_quantile_from_sorted_data(raster.bands[0], 1, count,
                                                                    (k + 0.5) / QQ_QUANTILES);
    return STATUS_SUCCESS;
}

static Status
simulate_quantiles(Job *job, void *context, size_t number, Random *random)
{
    const Comparison *comparison = context;
    const Model *refitted;

    for (size_t k = 0; k < QQ_QUANTILES; k++)
        comparison->simulated[k * comparison->nsim + number] = NAN;
    TRY(model_refit_to_simulation(job, &comparison->simulator, random, &refitted));
    if (refitted == NULL)
        return STATUS_SUCCESS;
    return field_quantiles(job, comparison, refitted, comparison->simulated + number,
                           comparison->nsim);
}

static Status
summarise_simulations(Job *job, const Comparison *comparison, ResidualQuantiles *quantiles)
{
    size_t nsim = comparison->nsim, kept = 0;

    for (size_t k = 0; k < QQ_QUANTILES; k++)
    {
        double *values = comparison->simulated + k * nsim;

        TRY(job_poll(job));
        TRY(sort_doubles(job, values, nsim));
        kept = count_below(values, nsim, INFINITY);

        size_t rank = size_max((kept + 1) / 40, 1);

        quantiles->expected[k] = kept > 0 ? gsl_stats_mean(values, 1, kept) : NAN;
        quantiles->lo[k] = kept > 0 ? values[rank - 1] : NAN;
        quantiles->hi[k] = kept > 0 ? values[kept - rank] : NAN;
    }
    if (kept < nsim)
        job_warn(job, NULL, "%zu of %zu simulations are left out, because they have no fit",
                 nsim - kept, nsim);
    quantiles->count = QQ_QUANTILES;
    return STATUS_SUCCESS;
}

Status
residual_quantiles(Job *job, const Model *model, ResidualKind kind, double sigma, size_t nsim,
                   const Random *random, ResidualQuantiles *quantiles)
{
    const Region *region = model->pattern->region;
    double side = larger(width_of(region->box), height_of(region->box));

    quantiles->count = 0;
    if (isnan(sigma))
        TRY(select_bandwidth(job, model->pattern, BANDWIDTH_SCOTT, &sigma));
    if (isnan(sigma))
        return STATUS_SUCCESS;

    Comparison comparison = {.model = model,
                             .kind = kind,
                             .options = {.kernel = KERNEL_GAUSSIAN, .sigma = sigma, .sigma_y = NAN},
                             .nsim = nsim};
    double pixel = larger(smaller(sqrt(region->area / QQ_PIXELS), sigma),
                          side / DEFAULT_PIXELS_ALONG_LONGER_SIDE);

    TRY(pixel_grid_over(job, region, pixel, &comparison.grid));
    TRY(ALLOCATE(job, comparison.simulated, QQ_QUANTILES * nsim));
    fill_doubles(quantiles->observed, QQ_QUANTILES, NAN);
    TRY(field_quantiles(job, &comparison, model, quantiles->observed, 1));
    TRY(model_simulator_build(job, model, region, &comparison.simulator));
    TRY(run_simulations(job, random, nsim, simulate_quantiles, &comparison));
    model_simulator_warn(job, &comparison.simulator);
    return summarise_simulations(job, &comparison, quantiles);
}
