/* Gibbs fits. */
#ifndef CORE_MODEL_GIBBS_GIBBS_FIT_H
#define CORE_MODEL_GIBBS_GIBBS_FIT_H

#include "core/model/gibbs/gibbs.h"

/* See model_fit_like. */
Status model_fit_gibbs(Job *job, const Pattern *pattern, const Gibbs *gibbs, const char *formula,
                       Covariates covariates, const Model **model);

/* The greatest pseudolikelihood of each, all inside the border of the longest reach; or NaN. */
Status gibbs_profile(Job *job, const Pattern *pattern, const char *formula, Covariates covariates,
                     const Interaction *candidates, size_t count, double *values);

#endif
