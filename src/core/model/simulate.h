/* Patterns from a fitted model. */
#ifndef CORE_MODEL_SIMULATE_H
#define CORE_MODEL_SIMULATE_H

#include "core/model/model.h"
#include "core/simulate/inhomogeneous.h"

/* What all simulations of a model in a region share. It never changes once built. */
struct ModelSimulator
{
    const Model *model;
    Canopy trend;
    void *own; /* what else the model's kind needs */
};

/*
 * It keeps the model and the region, which need not be the fitted one. No points fall where a
 * covariate has no value, and a warning says so. A model without estimates is an error.
 */
Status model_simulator_build(Job *job, const Model *model, const Region *region,
                             ModelSimulator *simulator);

/* The part of that which all kinds share: it builds the simulator's trend. */
Status model_simulator_cover(Job *job, const Region *region, ModelSimulator *simulator);

/* The points have types if the model has. Any number of threads may call this at once. */
Status model_simulate(Job *job, const ModelSimulator *simulator, Random *random, Pattern *pattern);

/* A TypeDrawer whose source is a model: each type's chance is in proportion to its trend. */
Status model_draw_types(Job *job, const void *source, const Points *points, Random *random,
                        uint32_t *types);

/* As model_refit, to one of its simulations. */
Status model_refit_to_simulation(Job *job, const ModelSimulator *simulator, Random *random,
                                 const Model **refitted);

/* Gives the warnings that simulations inside tasks have lost. */
void model_simulator_warn(Job *job, const ModelSimulator *simulator);

#endif
