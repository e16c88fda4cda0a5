/*
 * Patterns from a fitted Gibbs model.
 *
 * The fit takes the points for a part of a process that goes on beyond the region, and so does the
 * simulation: in a margin around the region, the trend keeps its value at the nearest place of the
 * boundary. Without that, points that repel each other would gather along the edge.
 */
#ifndef CORE_MODEL_GIBBS_GIBBS_SIMULATE_H
#define CORE_MODEL_GIBBS_GIBBS_SIMULATE_H

#include "core/model/simulate.h"

/* The operations of its kind. The last warns if some chain so far has not settled. */
Status gibbs_prepare(Job *job, const Region *region, ModelSimulator *simulator);
Status gibbs_draw(Job *job, const ModelSimulator *simulator, Random *random, Pattern *pattern);
void gibbs_warn_of_chains(Job *job, const ModelSimulator *simulator);

#endif
