#include "core/model/simulate.h"

#include "core/model/bounds.h"

static Status
fitted_intensity(Job *job, const void *source, const double *x, const double *y, size_t count,
                 double *values)
{
    return model_intensity_at(job, source, x, y, count, values);
}

Status
model_simulator_cover(Job *job, const Region *region, ModelSimulator *simulator)
{
    Field field = {.values = fitted_intensity, .source = simulator->model, .origin = "a covariate"};

    TRY(ranges_of_model(job, simulator->model, &field.ranges));
    return canopy_build(job, region, &field, &simulator->trend);
}

Status
model_simulator_build(Job *job, const Model *model, const Region *region, ModelSimulator *simulator)
{
    if (isnan(model->log_likelihood))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Fit a model with fewer terms.",
                             "the model has no estimates, so it cannot be simulated");
    *simulator = (ModelSimulator){.model = model};
    return model->kind->prepare(job, region, simulator);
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
    return simulator->model->kind->simulate(job, simulator, random, pattern);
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
    const ModelKind *kind = simulator->model->kind;

    if (kind->warn_of_simulations != NULL)
        kind->warn_of_simulations(job, simulator);
}
