#include "core/model/extent.h"

#include <string.h>

#include "core/trend/quadrature.h"

/* Relative errors of a count: the one that ends the refinement, and the promise. */
#define SETTLED 1e-5
#define PROMISED 1e-3

/* A Gibbs model's intensity has kinks, and a Monte Carlo error several times this. */
#define SETTLED_IF_SIMULATED 5e-4

#define MAX_LEVEL 10
#define NODE_BUDGET 1e7

/* An area that is expected to hold fewer points makes no difference to a likelihood. */
#define NEGLIGIBLE_COUNT 0.01

static void
add_masses(const Job *job, const void *model, BatchRow *design, size_t count, double *sums)
{
    BatchRow masses;

    model_masses(job, model, design, count, masses);
    for (size_t i = 0; i < count; i++)
        sums[0] += masses[i];
}

typedef struct ViewedCount
{
    const Model *model;
    double count;
} ViewedCount;

/* A view takes all types at once, so it is given the nodes only when they come with the first. */
static Status
add_viewed_masses(Job *job, void *context, const Quadrature *quadrature, Batch *batch)
{
    ViewedCount *sum = context;
    BatchRow weights, intensity;

    if (batch->names[NAME_TYPE][0] != quadrature->mesh->trend->first_type)
        return STATUS_SUCCESS;
    memcpy(weights, batch->design[DESIGN_WEIGHT], sizeof weights);
    model_intensity_given(job, sum->model, batch, intensity);
    for (size_t i = 0; i < batch->count; i++)
        sum->count += weights[i] * intensity[i];
    return STATUS_SUCCESS;
}

static Status
integrate_on_level(Job *job, const Model *model, const Mesh *mesh, int level, ExpectedCount *result,
                   double *nodes)
{
    Quadrature quadrature = {.mesh = mesh, .level = level};
    ViewedCount viewed = {model, 0};

    if (model->view != NULL)
    {
        TRY(quadrature_visit_level(job, &quadrature, add_viewed_masses, &viewed));
        result->count = viewed.count;
    }
    else
    {
        TRY(quadrature_build(job, mesh, level, &quadrature));
        TRY(quadrature_sum(job, &quadrature, add_masses, model, 1, &result->count));
    }
    result->missing_area = quadrature.missing_area;
    *nodes = quadrature.node_count;
    quadrature_free(job, &quadrature);
    return STATUS_SUCCESS;
}

Status
model_expected_count(Job *job, const Model *model, const Region *area, ExpectedCount *result)
{
    double settled = model->view != NULL ? SETTLED_IF_SIMULATED : SETTLED;
    double coarser = NAN, previous_change = INFINITY, nodes = 0;
    Mesh mesh;

    TRY(mesh_build(job, area, &model->trend, &model->pattern->points, &mesh));
    *result = (ExpectedCount){.error = INFINITY};
    for (int level = 0; result->error > settled && level <= MAX_LEVEL &&
                        (isinf(result->error) || nodes < NODE_BUDGET);
         level++)
    {
        TRY(integrate_on_level(job, model, &mesh, level, result, &nodes));
        if (isnan(model->log_likelihood) || !isfinite(result->count))
            result->count = NAN;
        if (mesh.exact || isnan(result->count))
            result->error = 0;
        else if (level > 0)
        {
            double change = result->count == coarser
                                ? 0
                                : fabs(result->count - coarser) / larger(result->count, coarser);

            /* Among kinks, two levels can agree by chance, but seldom so far off that it would
             * show beside a Monte Carlo error. */
            bool doubtful = mesh.kinked && model->view == NULL && nodes < NODE_BUDGET;

            result->error = doubtful ? larger(change, previous_change / 4) : change;
            previous_change = change;
        }
        coarser = result->count;
    }
    return STATUS_SUCCESS;
}

void
warn_of_unsettled_count(Job *job, double error)
{
    if (error > PROMISED)
        job_warn(job, "Look for a term that is nearly infinite somewhere.",
                 "even on the finest quadrature, an expected count may be %.2g%% off", 100 * error);
}

Status
model_mean_intensity(Job *job, const Model *model, double *intensity)
{
    const Region *region = model->pattern->region;
    ExpectedCount total;

    TRY(model_expected_count(job, model, region, &total));
    warn_of_unsettled_count(job, total.error);
    *intensity = ratio_or_nan(total.count, region->area - total.missing_area);
    return STATUS_SUCCESS;
}

Status
model_missing_area(Job *job, const Model *model, double *area)
{
    ExpectedCount integral;
    double nodes;
    Mesh mesh;

    *area = 0;
    if (model->trend.covariates.count == 0)
        return STATUS_SUCCESS;
    TRY(model->kind->cells != NULL ? model->kind->cells(job, model, &mesh, area)
                                   : mesh_build(job, model->pattern->region, &model->trend,
                                                &model->pattern->points, &mesh));
    TRY(integrate_on_level(job, model, &mesh, 0, &integral, &nodes));
    job_free(job, mesh.pixel_areas);
    *area += integral.missing_area;
    return STATUS_SUCCESS;
}

Status
models_share_domain(Job *job, const Model *a, const Model *b, bool *same)
{
    double missing[2];

    *same = a->point_count == b->point_count;
    if (!*same)
        return STATUS_SUCCESS;
    TRY(model_missing_area(job, a, &missing[0]));
    TRY(model_missing_area(job, b, &missing[1]));
    *same = fabs(missing[0] - missing[1]) * a->point_count <=
            NEGLIGIBLE_COUNT * (a->pattern->region->area - missing[0]);
    return STATUS_SUCCESS;
}

Status
model_sample_places(Job *job, const Model *model, size_t side, Points *places)
{
    const Points *points = &model->pattern->points;
    const Region *region = model->pattern->region;
    PixelGrid grid = {side,
                      side,
                      region->box.xmin,
                      region->box.ymax,
                      width_of(region->box) / side,
                      height_of(region->box) / side,
                      NULL};
    size_t count = points->count;
    uint32_t *types = NULL;
    double *x, *y;

    if (model->trend.types != NULL)
        TRY(ALLOCATE(job, types, count + side * side));
    TRY(ALLOCATE(job, x, count + side * side));
    TRY(ALLOCATE(job, y, count + side * side));
    memcpy(x, points->x, count * sizeof *x);
    memcpy(y, points->y, count * sizeof *y);
    for (size_t row = 0; row < side; row++)
    {
        TRY(job_poll(job));
        for (size_t column = 0; column < side; column++)
        {
            x[count] = pixel_centre_x(&grid, column);
            y[count] = pixel_centre_y(&grid, row);
            count += region_contains(region, x[count], y[count]);
        }
    }
    for (size_t i = 0; types != NULL && i < count; i++)
        types[i] = i < points->count ? pattern_type(model->pattern, i)
                                     : (uint32_t) (i % model->trend.types->count);
    return trend_select_points(job, &model->trend,
                               &(Points){.count = count, .x = x, .y = y, .types = types}, places);
}
