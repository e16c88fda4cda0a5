/* Patterns from a cluster or Cox model: the operations `prepare` and `simulate` of its kind. */
#ifndef CORE_MODEL_CLUSTER_CLUSTER_SIMULATE_H
#define CORE_MODEL_CLUSTER_CLUSTER_SIMULATE_H

#include "core/model/simulate.h"

Status cluster_prepare(Job *job, const Region *region, ModelSimulator *simulator);
Status cluster_simulate(Job *job, const ModelSimulator *shared, Random *random, Pattern *pattern);

#endif
