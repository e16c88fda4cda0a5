/*
 * Balanced independent two-stage tests (Baddeley and others 2017). A model that was fitted to the
 * data is closer to them than the truth is, so their p-value is too large. It is ranked among those
 * that the model's own simulations get when each is treated as the data were.
 */
#ifndef CORE_ENVELOPE_TWO_STAGE_H
#define CORE_ENVELOPE_TWO_STAGE_H

#include "core/envelope/envelope.h"

/* Gives `count` p-values for the observed curve of a set, of which some may be NaN. */
typedef struct Judge
{
    Status (*p_values)(Job *job, const CurveSet *set, int method, double *p_values);
    int method;
    size_t count;
} Judge;

/*
 * Replaces the p-values that the judge gave the data, from `nsim` simulations of a null model that
 * can be refitted. Unless `levels` is NULL, each of them is replaced too: by the level at which a
 * single stage rejects as often as that level says.
 */
Status two_stage_adjust(Job *job, const CurvePlan *plan, const NullModel *null, size_t nsim,
                        const Random *random, Judge judge, double *p_values, double *levels);

#endif
