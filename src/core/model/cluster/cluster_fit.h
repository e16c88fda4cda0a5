/*
 * Cluster and Cox fits in two steps (Waagepetersen and Guan 2009): the trend as if the points were
 * independent, then the clustering by minimum contrast (Diggle and Gratton 1984).
 */
#ifndef CORE_MODEL_CLUSTER_CLUSTER_FIT_H
#define CORE_MODEL_CLUSTER_CLUSTER_FIT_H

#include "core/model/cluster/clustering.h"

/* The sum of |estimate^q - model^q|^p from rmin to rmax, which may be NaN for K's default. */
typedef struct Contrast
{
    bool of_pcf; /* or else of K */
    double rmin, rmax;
    double q, p;
} Contrast;

#define DEFAULT_CONTRAST ((Contrast){.rmax = NAN, .q = 0.25, .p = 2})

/* See model_fit_like. The standard errors allow for the clustering. */
Status model_fit_cluster(Job *job, const Pattern *pattern, int code, const char *formula,
                         Covariates covariates, Contrast contrast, const Model **model);

/* The second step alone, by the default contrast. It is fit to simulate, but not for errors. */
Status model_add_clustering(Job *job, const Model *trend, int code, const Model **model);

#endif
