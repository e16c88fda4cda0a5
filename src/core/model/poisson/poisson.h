/*
 * Poisson processes, fitted by maximum likelihood. Every model's trend is one, so this is the one
 * kind that others may build on.
 */
#ifndef CORE_MODEL_POISSON_POISSON_H
#define CORE_MODEL_POISSON_POISSON_H

#include "core/model/model.h"

enum
{
    FAMILY_POISSON = 1
};

extern const ModelKind poisson_kind;

/* See model_fit_like. */
Status model_fit(Job *job, const Pattern *pattern, const char *formula, Covariates covariates,
                 const Model **model);

/* Its operations that suit any model of independent points. */
Status poisson_parameters(Job *job, const Model *model, Parameters *parameters);
Status poisson_simulate(Job *job, const ModelSimulator *simulator, Random *random,
                        Pattern *pattern);

#endif
