#include "core/model/simulate.h"

#include "core/model/bounds.h"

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
    simulator->model = model;
    TRY(ranges_of_model(job, model, &field.ranges));
    return canopy_build(job, region, &field, &simulator->trend);
}

Status
model_simulate(Job *job, const ModelSimulator *simulator, Random *random, Pattern *pattern)
{
    return simulate_inhomogeneous(job, &simulator->trend, random, pattern);
}
