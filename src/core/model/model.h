/* Fitted models. One holds all that it needs, and never changes once made. */
#ifndef CORE_MODEL_MODEL_H
#define CORE_MODEL_MODEL_H

#include "core/model/kind.h"
#include "core/pattern/pattern.h"
#include "core/trend/trend.h"

/* The 97.5% quantile of the standard normal distribution. */
#define Z_95 1.959963984540054

struct Model
{
    const ModelKind *kind;
    int code;        /* of its family, among the kind's */
    const void *own; /* what else the kind keeps, which only it looks into */

    const Pattern *pattern;
    Trend trend;
    size_t point_count; /* of those that have covariates */

    double log_likelihood; /* NaN if nothing could be estimated */
    bool converged;
    int iterations;

    /* In the trend's basis. The covariance is R'R, for the square matrix R that is `error_root`. */
    const double *coefficients;
    const double *error_root;
    bool lacks_errors; /* then error_root means nothing */

    bool *unbounded; /* for each column: its coefficient runs off to infinity */

    const ModelView *view; /* unless NULL, what is predicted in place of the trend */
};

const char *model_family_name(const Model *model);

/* The one way to refuse a model for its kind. `what` is as in "has no interaction". */
#define model_lacks(job, status, hint, model, what)                                                \
    job_fail_hint(job, status, hint, "a model of the family \"%s\" has no %s",                     \
                  model_family_name(model), what)

/* Whether the trend is the same everywhere. */
static inline bool
model_is_stationary(const Model *model)
{
    const Trend *trend = &model->trend;

    return trend->basis.atom_count == 0 && trend->covariates.count == 0 &&
           (trend->formula.offset == NULL || trend->formula.offset->constant);
}

static inline bool
model_has_dependence(const Model *model)
{
    return model->kind->dependence != NULL;
}

/* Why its estimates define no process, or NULL if they do. */
static inline const char *
model_flaw(const Model *model)
{
    return model->kind->flaw != NULL ? model->kind->flaw(model) : NULL;
}

/* ---- Fits. Each kind's header has the first one. ---- */

/*
 * A fit with the kind, the code, the `own` and the pattern of `like`, which needs nothing else. The
 * model keeps the pattern, the text and what the covariates point to. It is NULL if fewer than two
 * points have covariates.
 */
Status model_fit_like(Job *job, const Model *like, const char *formula, Covariates covariates,
                      const Model **model);

/*
 * The model fitted anew to other points, which it keeps; NULL if that has no estimates. It is good
 * for intensities and residuals, and may be of a simpler kind that has the same.
 */
Status model_refit(Job *job, const Model *model, const Pattern *pattern, const Model **refitted);

/* The same, but good to simulate; NULL also if it defines no process. */
Status model_refit_process(Job *job, const Model *model, const Pattern *pattern,
                           const Model **refitted);

/* ---- Prediction ---- */

/*
 * The model of the points of one type, for prediction and simulation. It is NULL, with a warning,
 * if there is no such type. The model must have types.
 */
Status model_of_type(Job *job, const Model *model, const char *label, const Model **part);

extern const Word predicted_words[];

/*
 * A model with a conditional intensity evaluates to its trend, so whatever needs an intensity asks
 * for it here first. Gives the model for which model_intensity and all that builds on it yield this
 * quantity, without standard errors if it has a `view`. That may be the model itself.
 */
Status model_predicting(Job *job, const Model *model, Predicted what, const Model **viewed);

/* Fails unless that would have standard errors. */
Status model_require_errors(Job *job, const Model *model, Predicted what);

/* The intensity where exp(offset + coefficients . functions) is `trend`: the same, without a Link.
 */
double intensity_of_trend(const Model *model, double trend);

/* The weight of each evaluated place times the intensity there. It suits an Integrand. */
void model_masses(const Job *job, const Model *model, BatchRow *design, size_t count,
                  double *masses);

/* The standard errors of the intensity's logarithm, given the intensity at evaluated places. */
void model_relative_errors(const Job *job, const Model *model, const Batch *batch,
                           const double *intensity, double *errors);

/*
 * The intensity at the places of a batch, into a row; NaN where it is undefined. It is the total
 * over the types. The batch is left with the gradient of its logarithm as the functions.
 */
void model_intensity(const Job *job, const Model *model, Batch *batch, double *intensity);

/* The same once the batch has its covariates. */
void model_intensity_given(const Job *job, const Model *model, Batch *batch, double *intensity);

/* The same at any number of places: NaN where a covariate has no value, and an error where a term
 * is undefined. */
Status model_intensity_at(Job *job, const Model *model, const double *x, const double *y,
                          size_t count, double *values);

/* The intensity at the centres of the pixels that are in the region, and its standard error. */
Status model_predict(Job *job, const Model *model, const PixelGrid *grid, bool with_errors,
                     Raster *raster);

#endif
