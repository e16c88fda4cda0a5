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

#include "core/model/cluster/clustering.h"

/* Gives the two integrals, each as a lower triangle, row by row. */
Status cluster_covariances(Job *job, const Model *model, const PointSums *sums,
                           const double **independent, const double **excess);

/* A root of the sandwich covariance of the coefficients (Waagepetersen 2007). */
Status cluster_error_root(Job *job, const Model *model, const double **root);

/* See model_error_df. They are infinite for a model without clusters. */
double cluster_error_df(const Model *model);

#endif
