/*
 * Patterns from a fitted Gibbs model.
 *
 * The fit takes the points for a part of a process that goes on beyond the region, and so does the
 * simulation: in a margin around the region, the trend keeps its value at the nearest place of the
 * boundary. Without that, points that repel each other would gather along the edge.
 */
#ifndef CORE_MODEL_GIBBS_GIBBS_SIMULATE_H
#define CORE_MODEL_GIBBS_GIBBS_SIMULATE_H

#include "core/interaction/gibbs.h"
#include "core/model/model.h"

typedef struct GibbsSource GibbsSource;

/* It keeps the model and the region. */
Status gibbs_source_build(Job *job, const Model *model, const Region *region, GibbsSource **source);

/* Any number of threads may call this at once. */
Status gibbs_source_draw(Job *job, GibbsSource *source, Random *random, Pattern *pattern);

/* Warns if some chain so far has not settled. */
void gibbs_source_warn(Job *job, const GibbsSource *source);

#endif
