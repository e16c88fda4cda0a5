#include "core/model/simulate.h"

#include <string.h>

#include "core/model/bounds.h"

static Status
fitted_intensity(Job *job, const void *source, const double *x, const double *y, size_t count,
                 double *values)
{
    const Model *model = source;
    BatchRow intensity;
    Batch batch;

    TRY(batch_allocate(job, &model->trend, &batch));
    for (size_t first = 0; first < count; first += BATCH_SIZE)
    {
        bool undefined = false;

        TRY(job_poll(job));
        batch_load(&batch, x + first, y + first, count - first);
        model_intensity(job, model, &batch, intensity);
        memcpy(values + first, intensity, batch.count * sizeof *values);
        for (size_t i = 0; i < batch.count; i++)
            undefined |= !isfinite(intensity[i]);
        if (!undefined)
            continue;
        (void) batch_drop_missing(&model->trend, &batch);
        TRY(batch_evaluate_strictly(job, &model->trend, &batch));
    }
    batch_free(job, &batch);
    return STATUS_SUCCESS;
}

Status
model_simulator_build(Job *job, const Model *model, const Region *region, ModelSimulator *simulator)
{
    Field field = {.values = fitted_intensity, .source = model, .origin = "a covariate"};

    if (isnan(model->log_likelihood))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Fit a model with fewer terms.",
                             "the model has no estimates, so it cannot be simulated");
    simulator->model = model;
    TRY(ranges_of_model(job, model, &field.ranges));
    return canopy_build(job, region, &field, &simulator->trend);
}

Status
model_simulate(Job *job, const ModelSimulator *simulator, Random *random, Pattern *pattern)
{
    return simulate_inhomogeneous(job, &simulator->trend, random, pattern);
}
