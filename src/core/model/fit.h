/*
 * The steps of a fit, which all kinds share. A kind makes the model and selects its points, and
 * then calls fit_trend; or fit_begin and fit_finish, to refine in its own way between them.
 */
#ifndef CORE_MODEL_FIT_H
#define CORE_MODEL_FIT_H

#include <string.h>

#include "core/model/likelihood.h"
#include "core/model/model.h"

typedef struct Fit
{
    Model *model;
    Points points;     /* those that have covariates */
    size_t candidates; /* the points, less those that lack a type that the formula needs */

    /* Of a fit to cells, which brings its mesh, and whose points are the occupied cells. */
    const Cells *cells;
    double constant;     /* which the log-likelihood has beyond the Likelihood's value */
    double missing_area; /* which is left out besides the quadrature's */

    /* Hints in place of the usual ones, or NULL: if there is no maximum, or none for some terms. */
    const char *no_maximum_hint, *unbounded_hint;

    /* Of a fit with extra functions. The sums over the points are of each, then of the offset. */
    const Overlay *overlay;
    const double *overlay_sums;
    const double *overlay_start; /* the first coefficients of those functions */

    Mesh mesh;
    Quadrature quadrature;
    LikelihoodPart part;
    Likelihood likelihood;
    bool *dependent;
    double error; /* of the last level, in standard errors, as far as the levels show it */
    double drift; /* of the standard errors on the last level, as the logarithm of a ratio */
} Fit;

/* Makes a model like the given one, with its trend parsed. */
Status fit_open(Job *job, const Model *like, const char *formula, Covariates covariates, Fit *fit);

/*
 * All the steps below: the maximum on ever finer quadratures, until it stays put. The model is NULL
 * if the points are too few.
 */
Status fit_trend(Job *job, Fit *fit, const Model **model);

/* Whether the points that have covariates are enough. It warns if covariates are the reason. */
bool fit_has_enough_points(Job *job, const Fit *fit);

/* Leaves the first quadrature, a basis without collinear functions, and starting values. */
Status fit_begin(Job *job, Fit *fit);

Status fit_maximise_on_next_level(Job *job, Fit *fit);

static inline bool
likelihood_has_maximum(const Likelihood *likelihood)
{
    return likelihood->maximised && memchr(likelihood->unbounded, true, likelihood->size) == NULL;
}

/* Fills in the model, with the inverse of the information as its covariance, and warns. */
Status fit_finish(Job *job, Fit *fit);

#endif
