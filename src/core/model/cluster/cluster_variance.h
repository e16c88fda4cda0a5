/*
 * The covariances of sums over the points of a cluster or Cox model. For functions a and b,
 *
 *     cov(Σ a, Σ b) = ∫ a b λ + ∬ a(u) λ(u) b(v) λ(v) (g(u − v) − 1).
 *
 * The double integral is a convolution on a lattice. Each cell has its exact share of a λ, and each
 * pair of cells the mean of g − 1 between them, so clusters may be much smaller than a cell.
 */
#ifndef CORE_MODEL_CLUSTER_CLUSTER_VARIANCE_H
#define CORE_MODEL_CLUSTER_CLUSTER_VARIANCE_H

#include "core/model/model.h"

typedef struct PointSums
{
    const Trend *trend; /* the model's, perhaps with a further covariate */
    size_t count;       /* at most FORMULA_MAX_COLUMNS */

    /* Writes a row for each function, at the places of an evaluated batch. */
    void (*at)(const void *context, const Batch *batch, const double *intensity, BatchRow *values);
    const void *context;
} PointSums;

/* Gives the two integrals, each as a lower triangle, row by row. */
Status cluster_covariances(Job *job, const Model *model, const PointSums *sums,
                           const double **independent, const double **excess);

/* A root of the sandwich covariance of the coefficients (Waagepetersen 2007). */
Status cluster_error_root(Job *job, const Model *model, const double **root);

/*
 * That covariance rests on an estimate of g, so a coefficient's error over its standard error has
 * Student's law. These are its degrees of freedom: infinite for a model without clusters.
 */
double model_error_df(const Model *model);

/* The standard errors on each side of a 95% interval. */
double model_error_quantile(const Model *model);

/* The p-value of Wald's statistic for so many terms, at a finite `df`. */
double wald_tail(double statistic, double terms, double df);

#endif
