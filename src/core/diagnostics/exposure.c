#include "core/diagnostics/exposure.h"

#include <string.h>

#include "core/trend/interior.h"
#include "core/trend/quadrature.h"

/* So many that each gets a single node, in its middle. */
#define SLIVERS_PER_AXIS 512
#define SLIVERS_PER_PANEL 32
#define MOST_PANELS_DIVIDED 32
#define COARSENING 8

/* Between neighbouring points of a Gibbs model, so that the sum's error stays below the noise. */
#define LINES_PER_GAP 8

/* ---- Nodes ---- */

static const double *
values_in_batch(const Exposure *exposure, const Batch *batch)
{
    return batch->names[NAME_FIRST_COVARIATE + exposure->trend.covariates.count - 1];
}

static void
trend_at_nodes(const Job *job, const Exposure *exposure, const Batch *batch, double *intensity)
{
    if (exposure->model == NULL)
    {
        fill_doubles(intensity, batch->count, 1);
        return;
    }
    model_masses(job, exposure->model, batch->design, batch->count, intensity);
    for (size_t i = 0; i < batch->count; i++)
        intensity[i] /= batch->design[DESIGN_WEIGHT][i];
}

void
exposure_intensity(const Job *job, const Exposure *exposure, const Batch *batch, double *intensity)
{
    const Conditioner *neighbours = exposure->neighbours;

    trend_at_nodes(job, exposure, batch, intensity);
    for (size_t i = 0; neighbours != NULL && i < batch->count; i++)
        intensity[i] *=
            neighbours->at_place(job, neighbours, batch->names[NAME_X][i], batch->names[NAME_Y][i],
                                 (uint32_t) batch->names[NAME_TYPE][i]);
}

/* The height of the strip for which the line at y stands. */
static double
strip_height(const Quadrature *quadrature, double y)
{
    size_t first = 0;

    for (size_t count = quadrature->line_count; count > 1; count -= count / 2)
        first += quadrature->lines[first + count / 2 - 1].at < y ? count / 2 : 0;
    return quadrature->lines[first].weight;
}

/* The least and the greatest value at each node and at the middles of its cell's sides. */
static void
find_spreads(const Exposure *exposure, const Quadrature *quadrature, const Batch *batch,
             double *low, double *high)
{
    const Covariate *covariate = exposure->covariate;
    const double *values = values_in_batch(exposure, batch);
    const double *x = batch->names[NAME_X], *y = batch->names[NAME_Y];
    BatchRow moved[4], sides[4];
    double height = 0;

    memcpy(low, values, batch->count * sizeof *low);
    memcpy(high, values, batch->count * sizeof *high);
    if (!covariate->kind->smooth)
        return;
    for (size_t i = 0; i < batch->count; i++)
    {
        if (i == 0 || y[i] != y[i - 1])
            height = strip_height(quadrature, y[i]);
        moved[0][i] = x[i] - batch->design[DESIGN_WEIGHT][i] / height / 2;
        moved[1][i] = x[i] + batch->design[DESIGN_WEIGHT][i] / height / 2;
        moved[2][i] = y[i] - height / 2;
        moved[3][i] = y[i] + height / 2;
    }
    for (size_t side = 0; side < 4; side++)
        covariate->kind->values(covariate, side < 2 ? moved[side] : x, side < 2 ? y : moved[side],
                                batch->count, exposure->trend.tolerance, sides[side]);
    for (size_t i = 0; i < batch->count; i++)
    {
        /* A node on a plateau, such as the inside of a polygon for distances, stays a tie. */
        bool flat = (sides[0][i] == values[i] || sides[1][i] == values[i]) &&
                    (sides[2][i] == values[i] || sides[3][i] == values[i]);

        for (size_t side = 0; !flat && side < 4; side++)
        {
            low[i] = smaller(sides[side][i], low[i]);
            high[i] = larger(sides[side][i], high[i]);
        }
    }
}

/* ---- Building ---- */

static Status
divide_evenly(Job *job, double from, double to, size_t pieces, Cuts *cuts)
{
    for (size_t i = 1; i < pieces; i++)
        TRY(cuts_add(job, cuts, from + (to - from) * i / pieces));
    return STATUS_SUCCESS;
}

/* Panels are finer where the points crowd. Where they are many, as at a crease, they suffice. */
static Status
add_slivers(Job *job, Axis *axis, size_t coarsening, double tolerance)
{
    const double *ends = axis->panels.at;
    size_t panels = axis->panels.count - 1;

    TRY(divide_evenly(job, ends[0], ends[panels], SLIVERS_PER_AXIS / coarsening, &axis->slivers));
    for (size_t i = 0; panels <= MOST_PANELS_DIVIDED && i < panels; i++)
        TRY(divide_evenly(job, ends[i], ends[i + 1], SLIVERS_PER_PANEL / coarsening,
                          &axis->slivers));
    return cuts_merge(job, &axis->slivers, tolerance);
}

static Status
extend_trend(Job *job, const Region *region, Exposure *exposure)
{
    Trend *trend = &exposure->trend;
    Covariate *covariates;

    if (exposure->model != NULL)
        *trend = exposure->model->trend;
    else
    {
        TRY(trend_parse(job, "1", (Covariates){0}, region, trend));
        TRY(trend_centre(job, trend, region->shape.x, region->shape.y, 1));
    }
    if (exposure->covariate == NULL)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, covariates, trend->covariates.count + 1));
    for (size_t i = 0; i < trend->covariates.count; i++)
        covariates[i] = trend->covariates.items[i];
    covariates[trend->covariates.count++] = *exposure->covariate;
    trend->covariates.items = covariates;
    return STATUS_SUCCESS;
}

/* Takes the trend at a point to its intensity given the others. Gives false in the border. */
static bool
condition_point(const Job *job, const Exposure *exposure, const Pattern *pattern, size_t point,
                double *intensity)
{
    const Conditioner *neighbours = exposure->neighbours;

    *intensity *= neighbours->at_point(job, neighbours, point);
    return interior_contains(pattern->region, neighbours->overlay->border, pattern->points.x[point],
                             pattern->points.y[point]);
}

static Status
observe_points(Job *job, const Pattern *pattern, Exposure *exposure)
{
    const Points *points = &pattern->points;
    const Trend *trend = &exposure->trend;
    BatchRow intensity;
    Batch batch;

    TRY(ALLOCATE(job, exposure->x, points->count));
    TRY(ALLOCATE(job, exposure->y, points->count));
    TRY(ALLOCATE(job, exposure->values, points->count));
    TRY(ALLOCATE(job, exposure->intensities, points->count));
    TRY(batch_allocate(job, trend, &batch));
    for (size_t first = 0; first < points->count; first += BATCH_SIZE)
    {
        TRY(job_poll(job));
        batch_load_points(trend, &batch, points, first, points->count);
        batch_look_up(trend, &batch);

        /* The weights carry the points' positions past the dropping of some. */
        for (size_t i = 0; i < batch.count; i++)
            batch.design[DESIGN_WEIGHT][i] = exposure->neighbours != NULL ? i + 1.0 : 1;
        batch_select_points(trend, &batch);
        TRY(batch_evaluate_strictly(job, trend, &batch));
        trend_at_nodes(job, exposure, &batch, intensity);
        for (size_t i = 0; i < batch.count; i++)
        {
            if (exposure->neighbours != NULL &&
                !condition_point(job, exposure, pattern,
                                 first + (size_t) batch.design[DESIGN_WEIGHT][i] - 1,
                                 &intensity[i]))
                continue;
            exposure->x[exposure->count] = batch.names[NAME_X][i];
            exposure->y[exposure->count] = batch.names[NAME_Y][i];
            exposure->intensities[exposure->count] = intensity[i];
            exposure->values[exposure->count++] =
                exposure->covariate != NULL ? values_in_batch(exposure, &batch)[i] : NAN;
        }
    }
    batch_free(job, &batch);
    return STATUS_SUCCESS;
}

/* The count goes one past the most, and stays there. */
static void
note_level(Exposure *exposure, double value)
{
    size_t count = exposure->level_count;

    if (count > EXPOSURE_MAX_LEVELS)
        return;

    size_t class = class_of_value(exposure->levels, count, value), at = class / 2;

    if (class % 2 == 1 || ++exposure->level_count > EXPOSURE_MAX_LEVELS)
        return;
    memmove(exposure->levels + at + 1, exposure->levels + at, (count - at) * sizeof(double));
    exposure->levels[at] = value;
}

static Status
survey_nodes(Job *job, void *context, const Quadrature *quadrature, Batch *batch)
{
    Exposure *exposure = context;
    BatchRow low, high;

    (void) job;
    find_spreads(exposure, quadrature, batch, low, high);
    for (size_t i = 0; i < batch->count; i++)
    {
        exposure->area += batch->design[DESIGN_WEIGHT][i] / trend_type_count(&exposure->trend);
        exposure->low = smaller(exposure->low, low[i]);
        exposure->high = larger(exposure->high, high[i]);
        note_level(exposure, low[i]);
    }
    return STATUS_SUCCESS;
}

static Status
survey_covariate(Job *job, const Pattern *pattern, Exposure *exposure)
{
    size_t all = pattern->points.count;
    double area = pattern->region->area;

    TRY(quadrature_visit(job, &exposure->mesh, survey_nodes, exposure));
    if (exposure->level_count > EXPOSURE_MAX_LEVELS)
        exposure->level_count = 0;
    for (size_t i = 0; exposure->area > 0 && i < exposure->count; i++)
    {
        TRY(job_poll_step(job, i));
        exposure->low = smaller(exposure->low, exposure->values[i]);
        exposure->high = larger(exposure->high, exposure->values[i]);
    }
    if (exposure->area > 0 && !isfinite(exposure->high - exposure->low))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Declare the raster's NODATA value with ST_SetBandNoDataValue.",
                             "the covariate \"%s\" runs from %g to %g, which is no finite range",
                             exposure->covariate->name, exposure->low, exposure->high);

    double lost = larger(100 - 100 * exposure->area / area, 0);

    if (exposure->neighbours != NULL)
    {
        if (exposure->count < exposure->model->point_count)
            job_warn(job, NULL,
                     "%zu of %zu points are left out, because a covariate has no value "
                     "there",
                     exposure->model->point_count - exposure->count, exposure->model->point_count);
        return STATUS_SUCCESS;
    }
    if (exposure->count < all)
        job_warn(job, NULL,
                 "%zu of %zu points and %.3g%% of the region are left out, because %s there%s",
                 all - exposure->count, all, lost, why_left_out(&exposure->trend),
                 exposure->trend.types != NULL ? " or a point has no type" : "");
    else if (lost > 0.01) /* less can be the quadrature's own error in an intricate region */
        job_warn(job, NULL,
                 "%.3g%% of the region is left out, because a covariate has no value there", lost);
    return STATUS_SUCCESS;
}

/* The overlay only places the nodes: they keep their weights, even inside a hard core. */
static Status
leave_batch(Job *job, const Overlay *overlay, Batch *batch)
{
    (void) job, (void) overlay, (void) batch;
    return STATUS_SUCCESS;
}

static Status
gather_neighbours(Job *job, const Model *model, Exposure *exposure)
{
    TRY(model->kind->conditional->conditioner(job, model, &exposure->trend, &exposure->neighbours));

    Overlay *overlay = exposure->neighbours->overlay;

    overlay->evaluate = leave_batch;
    overlay->spacing =
        smaller(overlay->spacing, 1 / sqrt(pattern_intensity(model->pattern)) / LINES_PER_GAP);
    return STATUS_SUCCESS;
}

/* The exposure has its model and its covariate. */
static Status
lay_out(Job *job, const Pattern *pattern, size_t coarsening, Exposure *exposure)
{
    const Region *region = pattern->region;
    Mesh *mesh = &exposure->mesh;

    TRY(extend_trend(job, region, exposure));
    if (exposure->model != NULL && exposure->model->kind->conditional != NULL)
        TRY(gather_neighbours(job, exposure->model, exposure));
    TRY(observe_points(job, pattern, exposure));
    TRY(mesh_build(job, region, &exposure->trend, &pattern->points, mesh));
    mesh->overlay = exposure->neighbours != NULL ? exposure->neighbours->overlay : NULL;
    if (!mesh->smooth)
        return STATUS_SUCCESS;
    TRY(add_slivers(job, &mesh->x, coarsening, region->tolerance));
    return add_slivers(job, &mesh->y, coarsening, region->tolerance);
}

Status
exposure_build_like(Job *job, const Exposure *like, const Model *model, Exposure *exposure)
{
    *exposure = (Exposure){
        .model = model, .covariate = like->covariate, .low = like->low, .high = like->high};
    return lay_out(job, model->pattern, COARSENING, exposure);
}

Status
exposure_build(Job *job, const Pattern *pattern, const Model *model, const Covariate *covariate,
               Exposure *exposure)
{
    if (model != NULL && model->kind->cells != NULL)
        return model_lacks(job, STATUS_UNSUPPORTED,
                           "This diagnostic needs a Poisson model. Fit one with pp_fit.", model,
                           "residuals at its points");
    if (covariate != NULL && covariate->factor != NULL)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "To compare zones, pass them as the tiles of pp_quadrat_test.",
                             "the covariate \"%s\" is a factor, but a number is needed",
                             covariate->name);
    *exposure = (Exposure){.model = model, .covariate = covariate, .low = NAN, .high = NAN};
    TRY(lay_out(job, pattern,
                covariate == NULL && model != NULL && model->kind->conditional != NULL ? COARSENING
                                                                                       : 1,
                exposure));
    return covariate != NULL ? survey_covariate(job, pattern, exposure) : STATUS_SUCCESS;
}

/* ---- Sums by class ---- */

static void
intensity_at(const void *context, const Place *place, double *densities)
{
    (void) context;
    densities[0] = place->intensity;
}

const Measure intensity_measure = {1, intensity_at, NULL};

typedef struct Tally
{
    const Exposure *exposure;
    const Measure *measure;
    const double *cuts;
    size_t count;
    double *sums, *densities;
    double *steps; /* at each cut: the change in the sums per unit of the covariate */
} Tally;

/* A cell can span many classes, so the whole ones among them are filled in afterwards. */
static void
deposit(const Tally *tally, double low, double high, double area)
{
    size_t width = tally->measure->width;
    size_t class = class_of_value(tally->cuts, tally->count, low), first = (class + 1) / 2;
    bool spread = high - low > 1e-9 * (tally->exposure->high - tally->exposure->low);
    size_t last = spread ? count_below(tally->cuts, tally->count, high) : first;

    for (size_t j = 0; j < width; j++)
    {
        double mass = area * tally->densities[j];

        if (last == first)
        {
            tally->sums[(spread ? 2 * first : class) * width + j] += mass;
            continue;
        }
        mass /= high - low;
        tally->sums[2 * first * width + j] += mass * (tally->cuts[first] - low);
        tally->sums[2 * last * width + j] += mass * (high - tally->cuts[last - 1]);
        if (last == first + 1)
            continue;
        tally->steps[first * width + j] += mass;
        tally->steps[(last - 1) * width + j] -= mass;
    }
}

static Status
tally_nodes(Job *job, void *context, const Quadrature *quadrature, Batch *batch)
{
    const Tally *tally = context;
    const double *values = values_in_batch(tally->exposure, batch);
    BatchRow low, high, intensity;

    find_spreads(tally->exposure, quadrature, batch, low, high);
    exposure_intensity(job, tally->exposure, batch, intensity);
    for (size_t i = 0; i < batch->count; i++)
    {
        tally->measure->at(tally->measure->context, &(Place){values[i], intensity[i], batch, i},
                           tally->densities);
        deposit(tally, low[i], high[i], batch->design[DESIGN_WEIGHT][i]);
    }
    return STATUS_SUCCESS;
}

Status
exposure_by_class(Job *job, const Exposure *exposure, const double *cuts, size_t count,
                  const Measure *measure, double **sums)
{
    size_t width = measure->width;
    Tally tally = {.exposure = exposure, .measure = measure, .cuts = cuts, .count = count};

    TRY(ALLOCATE_ZEROED(job, tally.sums, (2 * count + 1) * width));
    TRY(ALLOCATE_ZEROED(job, tally.steps, count * width));
    TRY(ALLOCATE(job, tally.densities, width));
    TRY(quadrature_visit(job, &exposure->mesh, tally_nodes, &tally));
    fill_doubles(tally.densities, width, 0);
    for (size_t k = 1; k < count; k++)
        for (size_t j = 0; j < width; j++)
        {
            TRY(job_poll_step(job, k * width + j));
            tally.densities[j] += tally.steps[(k - 1) * width + j];
            tally.sums[2 * k * width + j] += tally.densities[j] * (cuts[k] - cuts[k - 1]);
        }
    job_free(job, tally.steps);
    job_free(job, tally.densities);
    *sums = tally.sums;
    return STATUS_SUCCESS;
}

Status
accumulate_classes(Job *job, double *sums, size_t cut_count, size_t width)
{
    for (size_t i = width; i < (2 * cut_count + 1) * width; i++)
    {
        TRY(job_poll_step(job, i));
        sums[i] += sums[i - width];
    }
    return STATUS_SUCCESS;
}
