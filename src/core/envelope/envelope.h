/* The curves of a summary function for an observed pattern and for those of a null model. */
#ifndef CORE_ENVELOPE_ENVELOPE_H
#define CORE_ENVELOPE_ENVELOPE_H

#include "core/envelope/bands.h"
#include "core/envelope/null_model.h"
#include "core/summary/curve.h"

/* Finds a summary function by its name, in the one table of them. */
Status statistic_find(Job *job, const char *name, const Statistic **statistic);

/* Draws a pattern, and turns a copy of the observed pattern's plan into that one's. */
Status envelope_draw(Job *job, const NullModel *null, size_t number, Random *random,
                     Pattern *pattern, CurvePlan *plan);

/* The plan must have one correction. Nothing is simulated if the observed curve is undefined. */
Status envelope_simulate(Job *job, const CurvePlan *plan, const NullModel *null, size_t nsim,
                         const Random *random, CurveSet *set);

#endif
