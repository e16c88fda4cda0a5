#include "core/model/poisson/poisson.h"

#include "core/model/estimates.h"
#include "core/model/extent.h"
#include "core/model/fit.h"
#include "core/model/simulate.h"
#include "core/trend/levels.h"

Status
model_fit(Job *job, const Pattern *pattern, const char *formula, Covariates covariates,
          const Model **model)
{
    const Model like = {.kind = &poisson_kind, .code = FAMILY_POISSON, .pattern = pattern};

    return model_fit_like(job, &like, formula, covariates, model);
}

static Status
poisson_fit(Job *job, const Model *like, const char *formula, Covariates covariates,
            const Model **model)
{
    const Pattern *pattern = like->pattern;
    Pattern typed = *pattern;
    Fit fit;

    TRY(fit_open(job, like, formula, covariates, &fit));
    TRY(trend_drop_absent_levels(job, pattern, &fit.model->trend));
    if (fit.model->trend.types != NULL)
        TRY(pattern_with_types(job, pattern, &typed, NULL));
    fit.candidates = typed.points.count;
    TRY(trend_select_points(job, &fit.model->trend, &pattern->points, &fit.points));
    fit.model->point_count = fit.points.count;
    return fit_trend(job, &fit, model);
}

Status
poisson_parameters(Job *job, const Model *model, Parameters *parameters)
{
    const Expression *offset = model->trend.formula.offset;
    double intensity;

    TRY(model_mean_intensity(job, model, &intensity));
    if (model->trend.basis.atom_count == 0 && (offset == NULL || offset->constant))
        TRY(parameters_add(job, parameters, "beta", intensity));
    return parameters_add(job, parameters, "mean_intensity", intensity);
}

Status
poisson_simulate(Job *job, const ModelSimulator *simulator, Random *random, Pattern *pattern)
{
    const Model *model = simulator->model;
    uint32_t *types;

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

const ModelKind poisson_kind = {
    .families = (const Word[]){{"poisson", FAMILY_POISSON}, {NULL, 0}},
    .takes_types = true,
    .fit = poisson_fit,
    .parameters = poisson_parameters,
    .prepare = model_simulator_cover,
    .simulate = poisson_simulate,
};
