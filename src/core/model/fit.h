/* The steps of a fit, which fit.c and gibbs_fit.c share. Each refines in its own way. */
#ifndef CORE_MODEL_FIT_H
#define CORE_MODEL_FIT_H

#include <string.h>

#include "core/model/likelihood.h"
#include "core/model/model.h"
#include "core/model/presence.h"

typedef struct Fit
{
    Model *model;
    Points points;     /* those that have covariates */
    Presence presence; /* of a regression on pixels, whose points are the occupied pixels */
    size_t candidates; /* the points, less those that lack a type that the formula needs */

    /* Of a Gibbs fit. The sums over the points are of each extra function, then of its offset. */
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
