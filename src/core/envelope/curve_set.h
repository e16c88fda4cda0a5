/* An observed curve and simulated ones, at the same distances. */
#ifndef CORE_ENVELOPE_CURVE_SET_H
#define CORE_ENVELOPE_CURVE_SET_H

#include "core/base/job.h"

typedef struct CurveSet
{
    size_t count; /* of distances */
    const double *r;
    size_t nsim;
    double *values; /* the observed curve, then each simulated one; NaN where undefined */

    /* What deviations are measured from. NULL stands for the mean of all nsim + 1 curves. */
    const double *centre;
} CurveSet;

static inline double *
curve_set_curve(const CurveSet *set, size_t number)
{
    return set->values + number * set->count;
}

/* Whether it is NaN at every distance. */
bool curve_is_undefined(const double *curve, size_t count);

/*
 * Drops the simulated curves that are undefined throughout, as those of too few points are, with a
 * warning. The observed curve is defined, so it is exchangeable with those that remain.
 */
void curve_set_drop_undefined(Job *job, CurveSet *set);

#endif
