/* Patterns from a cluster or Cox model. For simulate.c. */
#ifndef CORE_MODEL_CLUSTER_CLUSTER_SIMULATE_H
#define CORE_MODEL_CLUSTER_CLUSTER_SIMULATE_H

#include "core/model/model.h"
#include "core/simulate/cluster.h"
#include "core/simulate/log_gaussian.h"

/* It never changes once built. */
typedef struct ClusterSimulator
{
    const Model *model;
    Canopy trend;
    Sampler sampler; /* these two for a family with parents */
    ClusterProcess process;
    LogGaussian field;
} ClusterSimulator;

/* `trend` is the model's, over the region to simulate in. */
Status cluster_simulator_build(Job *job, const Model *model, const Canopy *trend,
                               const ClusterSimulator **simulator);

Status cluster_simulate(Job *job, const ClusterSimulator *simulator, Random *random,
                        Pattern *pattern);

#endif
