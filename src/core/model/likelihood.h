/*
 * The log-likelihood of independent Poisson processes that share their coefficients t, less a
 * quadratic penalty, and its maximum on given quadratures.
 *
 *     l(t) = sum over the parts of (sum over the points of (offset + t . z)
 *                                   - integral of exp(offset + t . z))  -  t' S t / 2
 *
 * The points enter only through their sums. l is concave, so Newton's method with step halving
 * finds the maximum if there is one. With an Overlay it is a pseudolikelihood.
 */
#ifndef CORE_MODEL_LIKELIHOOD_H
#define CORE_MODEL_LIKELIHOOD_H

#include "core/numeric/cholesky.h"
#include "core/trend/quadrature.h"

typedef struct Coefficients
{
    size_t count;
    const double *values;
} Coefficients;

/*
 * For data that only say which cells are occupied. The part's points are then the centres of those,
 * and its quadrature has the empty ones. In place of the integral, each cell loses what an
 * Integrand over Coefficients adds: a value, its gradient and its information, as add_moments lays
 * them out.
 */
typedef struct Cells
{
    Integrand empty, occupied;
    const double *areas; /* of the occupied ones */
} Cells;

/* One pattern. Each may have its own region and covariates, but all have the same functions z. */
typedef struct LikelihoodPart
{
    const Trend *trend;
    const Points *points;   /* they must have covariates */
    Quadrature *quadrature; /* it may be built later, and built anew between maximisations */
    const Cells *cells;     /* or NULL */

    /* With an overlay: the sums over the points of each extra function, then of its offset. */
    const double *overlay_sums;
} LikelihoodPart;

typedef struct Likelihood
{
    const LikelihoodPart *parts;
    size_t part_count;
    const double *penalty; /* S, as a lower triangle row by row; or NULL */

    size_t size;       /* the number of coefficients */
    double *data_sums; /* the count of points, the sum of each function, the sum of the offset */
    double *moments; /* of all that l subtracts, at the last trial, as add_moments lays them out */
    double nodes_summed;

    double *coefficients;
    double value;         /* with the penalty, */
    Cholesky information; /* and with S */
    int iterations;

    /* Whether the coefficients maximise it, apart from the directions that run off to infinity. */
    bool maximised;
    bool *unbounded; /* for each column of the information's factor */

    double *step, *trial, *previous_pivots, *part_moments;
} Likelihood;

/* Adds to `sums`, which are laid out as data_sums. Those of extra functions stay as they are. */
Status add_point_sums(Job *job, const Trend *trend, const Points *points, double *sums);

/*
 * It keeps the parts, of which there is at least one, and the penalty. That has no negative
 * eigenvalue, and may be changed between maximisations.
 */
Status likelihood_begin(Job *job, const LikelihoodPart *parts, size_t part_count,
                        const double *penalty, Likelihood *likelihood);

/*
 * Starts from the most nearly constant trend that expects the right count. `dependent` gets the
 * functions that neither the nodes nor the penalty tell from a combination of earlier ones; the
 * start is of no use if there are any.
 */
Status likelihood_start(Job *job, Likelihood *likelihood, bool *dependent);

/* Goes on from the present coefficients. */
Status likelihood_maximise(Job *job, Likelihood *likelihood);

/* The most standard errors by which any combination of the coefficients differs from `other`. */
double likelihood_distance(const Likelihood *likelihood, const double *other);

#endif
