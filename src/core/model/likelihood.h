/*
 * The log-likelihood of a Poisson process, and its maximum on one quadrature.
 *
 *     l(t) = sum over the points of (offset + t . z) - integral of exp(offset + t . z)
 *
 * The points enter only through their sums. l is concave, so Newton's method with step halving
 * finds the maximum if there is one. The same method serves the regressions of presence.h.
 */
#ifndef CORE_MODEL_LIKELIHOOD_H
#define CORE_MODEL_LIKELIHOOD_H

#include "core/model/presence.h"
#include "core/numeric/cholesky.h"
#include "core/trend/quadrature.h"

typedef struct Likelihood
{
    const Presence *presence; /* NULL for a Poisson process; set it after likelihood_begin */

    size_t size;       /* the number of coefficients */
    double *data_sums; /* the count of points, the sum of each function, the sum of the offset */
    double *moments;   /* of the last integral, as add_moments lays them out */
    double nodes_summed;

    double *coefficients;
    double value;
    Cholesky information;
    int iterations;

    /* Whether the coefficients maximise it, apart from the directions that run off to infinity. */
    bool maximised;
    bool *unbounded; /* for each column of the information's factor */

    double *step, *trial, *previous_pivots;
} Likelihood;

/* The points must have covariates. The sums of a trend's extra functions are left at 0. */
Status likelihood_begin(Job *job, const Trend *trend, const Points *points, Likelihood *likelihood);

/*
 * Starts from the most nearly constant trend that expects the right count. `dependent` gets the
 * functions that are combinations of earlier ones at all nodes; the start is of no use if any are.
 */
Status likelihood_start(Job *job, Quadrature *quadrature, Likelihood *likelihood, bool *dependent);

/* Goes on from the present coefficients. */
Status likelihood_maximise(Job *job, Quadrature *quadrature, Likelihood *likelihood);

/* The most standard errors by which any combination of the coefficients differs from `other`. */
double likelihood_distance(const Likelihood *likelihood, const double *other);

#endif
