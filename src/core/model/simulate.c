#include "core/model/simulate.h"

#include "core/model/bounds.h"
#include "core/model/gibbs/gibbs.h"
#include "core/model/gibbs/gibbs_predict.h"

static Status
fitted_intensity(Job *job, const void *source, const double *x, const double *y, size_t count,
                 double *values)
{
    return model_intensity_at(job, source, x, y, count, values);
}

Status
model_simulator_build(Job *job, const Model *model, const Region *region, ModelSimulator *simulator)
{
    Field field = {.values = fitted_intensity, .source = model, .origin = "a covariate"};

    if (isnan(model->log_likelihood))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Fit a model with fewer terms.",
                             "the model has no estimates, so it cannot be simulated");
    *simulator = (ModelSimulator){.model = model};
    if (model->gibbs != NULL)
        TRY(gibbs_require_process(job, model, "cannot be simulated"));
    TRY(ranges_of_model(job, model, &field.ranges));
    TRY(canopy_build(job, region, &field, &simulator->trend));
    if (model->gibbs != NULL)
        return gibbs_source_build(job, model, region, &simulator->chains);
    if (model->clustering != NULL)
        return cluster_simulator_build(job, model, &simulator->trend, &simulator->clusters);
    return STATUS_SUCCESS;
}

Status
model_draw_types(Job *job, const void *source, const Points *points, Random *random,
                 uint32_t *types)
{
    const Model *model = source;
    BatchRow total, intensity;
    Model own = *model;
    Batch batch;

    TRY(batch_allocate(job, &model->trend, &batch));
    for (size_t first = 0; first < points->count; first += BATCH_SIZE)
    {
        batch_load(&batch, points->x + first, points->y + first, points->count - first);
        batch_look_up(&model->trend, &batch);
        fill_doubles(total, BATCH_SIZE, 0);
        for (uint32_t type = model->trend.first_type; type < model->trend.end_type; type++)
        {
            TRY(job_poll(job));
            own.trend.first_type = type;
            own.trend.end_type = type + 1;
            model_intensity_given(job, &own, &batch, intensity);
            for (size_t i = 0; i < batch.count; i++)
            {
                total[i] += intensity[i];
                if (!(random_uniform(random) * total[i] > intensity[i]))
                    types[first + i] = type;
            }
        }
    }
    batch_free(job, &batch);
    return STATUS_SUCCESS;
}

Status
model_simulate(Job *job, const ModelSimulator *simulator, Random *random, Pattern *pattern)
{
    const Model *model = simulator->model;
    uint32_t *types;

    if (model->gibbs != NULL)
        return gibbs_source_draw(job, simulator->chains, random, pattern);
    if (model->clustering != NULL)
        return cluster_simulate(job, simulator->clusters, random, pattern);
    TRY(simulate_inhomogeneous(job, &simulator->trend, random, pattern));
    if (model->trend.types == NULL)
        return STATUS_SUCCESS;

    Points points = pattern->points;

    TRY(ALLOCATE(job, types, points.count));
    TRY(model_draw_types(job, model, &points, random, types));
    points.types = types;
    TRY(pattern_build(job, pattern->region, &points, model->trend.types, pattern));
    job_free(job, points.x);
    job_free(job, points.y);
    job_free(job, types);
    return STATUS_SUCCESS;
}

Status
model_refit(Job *job, const Model *model, const Pattern *pattern, const Model **refitted)
{
    Model like = *model;
    Gibbs rough;

    if (like.gibbs != NULL)
    {
        rough = *like.gibbs;
        rough.is_rough = true;
        like.gibbs = &rough;
    }
    like.pattern = pattern;
    TRY(model_fit_like(job, &like, like.trend.formula.source, like.trend.covariates, refitted));
    if (*refitted != NULL && isnan((*refitted)->log_likelihood))
        *refitted = NULL;
    return STATUS_SUCCESS;
}

Status
model_refit_to_simulation(Job *job, const ModelSimulator *simulator, Random *random,
                          const Model **refitted)
{
    Pattern *pattern;

    TRY(ALLOCATE(job, pattern, 1));
    TRY(model_simulate(job, simulator, random, pattern));
    return model_refit(job, simulator->model, pattern, refitted);
}

void
model_simulator_warn(Job *job, const ModelSimulator *simulator)
{
    gibbs_source_warn(job, simulator->chains);
}
