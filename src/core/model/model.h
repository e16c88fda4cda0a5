/* Fitted models. One holds all that it needs, and never changes once made. */
#ifndef CORE_MODEL_MODEL_H
#define CORE_MODEL_MODEL_H

#include "core/model/cluster/clustering.h"
#include "core/pattern/pattern.h"
#include "core/trend/trend.h"

/* The 97.5% quantile of the standard normal distribution. */
#define Z_95 1.959963984540054

/* The values are stored. */
typedef enum ModelFamily
{
    FAMILY_POISSON = 1,
    FAMILY_PIXELS_LOGIT = 2,
    FAMILY_PIXELS_CLOGLOG = 3,

    FAMILY_THOMAS = 10,
    FAMILY_MATERN = 11,
    FAMILY_CAUCHY = 12,
    FAMILY_LGCP = 13,
    FAMILY_GIBBS = 8
} ModelFamily;

typedef struct Gibbs Gibbs;
typedef struct ModelView ModelView;

typedef struct Model
{
    ModelFamily family;
    const Pattern *pattern;
    double pixel_size;  /* of a regression on pixels, and otherwise 0 */
    const Gibbs *gibbs; /* NULL without an interaction; gibbs.h says what changes with one */
    Trend trend;
    size_t point_count; /* of those that have covariates */

    double log_likelihood; /* NaN if nothing could be estimated */
    bool converged;
    int iterations;

    /* In the trend's basis. The covariance is R'R, for the square matrix R that is `error_root`. */
    const double *coefficients;
    const double *error_root;

    bool *unbounded; /* for each column: its coefficient runs off to infinity */

    /* Of a cluster or Cox model, or NULL. Its log_likelihood is only the trend's, not its own. */
    const Clustering *clustering;

    const ModelView *view; /* unless NULL, what is predicted in place of the trend */
} Model;

/* gibbs_predict.h makes them. `values` stands in for model_intensity_given. */
struct ModelView
{
    void (*values)(const Job *job, const Model *model, Batch *batch, double *values);
};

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
    return model->clustering != NULL || model->gibbs != NULL;
}

static inline bool
model_is_of_pixels(const Model *model)
{
    return model->family == FAMILY_PIXELS_LOGIT || model->family == FAMILY_PIXELS_CLOGLOG;
}

/*
 * Fits a Poisson process by maximum likelihood. The model keeps the pattern, the text and what the
 * covariates point to. It is NULL if fewer than two points have covariates.
 */
Status model_fit(Job *job, const Pattern *pattern, const char *formula, Covariates covariates,
                 const Model **model);

/* The same with the family, the pattern, the pixel size and the `gibbs` of `like`, which needs
 * nothing else. A cluster model gets only its trend refitted, as a Poisson model. */
Status model_fit_like(Job *job, const Model *like, const char *formula, Covariates covariates,
                      const Model **model);

/* In the formula's columns, then an interaction's terms; NaN for one that has no estimate. */
typedef struct Estimates
{
    size_t count;
    const char **names;
    double *values;
    double *errors;
    size_t size;
    double *roots; /* `size` for each; the products of two such rows add up to a covariance */
} Estimates;

Status model_estimates(Job *job, const Model *model, Estimates *estimates);
double estimates_covariance(const Estimates *estimates, size_t i, size_t j);

/* The coefficient of a column in a combination of the basis functions. */
double column_coefficient(const Trend *trend, size_t column, const double *in_basis);

/* The same for each row of a square matrix of such combinations. */
void column_coefficients(const Trend *trend, size_t column, const double *rows, double *results);

/*
 * The model of the points of one type, for prediction and simulation. It is NULL, with a warning,
 * if there is no such type. The model must have types.
 */
Status model_of_type(Job *job, const Model *model, const char *label, const Model **part);

/*
 * The log-likelihood on the scale of models that ignore types: relative to drawing each point's
 * type at random, with equal chances.
 */
double model_comparable_likelihood(const Model *model);

const char *model_family_name(const Model *model);
double model_aic(const Model *model);

/*
 * The intensity is exp(offset + coefficients . functions), which is `trend`, except under the logit
 * link. There it is the intensity that gives a pixel its fitted chance of holding a point.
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

/* ---- The stored form; docs/methods/models.md describes it. ---- */

void model_write(ByteWriter *writer, const Model *model);

/* As pattern_read. Only its pattern needs further checks if it comes from outside. */
Status model_read(Job *job, ByteReader *reader, Model *model);

#endif
