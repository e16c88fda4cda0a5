/*
 * Features among clutter (Byers and Raftery 1998). In a Poisson process of intensity lambda, the
 * disc out to a point's k-th neighbour has an area with the gamma law of shape k and rate lambda. A
 * mixture of two such laws is fitted to those areas by maximum likelihood.
 */
#ifndef CORE_SUMMARY_CLUTTER_H
#define CORE_SUMMARY_CLUTTER_H

#include "core/pattern/pattern.h"

typedef struct Clutter
{
    /* NaN if the points are too few, or two laws fit them no better than one. */
    double feature_intensity, clutter_intensity;
    double feature_share; /* of the points that took part in the fit */

    /* For each point. */
    double *distances;     /* to the k-th neighbour */
    double *probabilities; /* of belonging to a feature */
} Clutter;

/*
 * `prior` is a point's probability before its distance is seen, or NaN for the fitted share. A
 * point that coincides with k others takes no part in the fit, and has the probability 1.
 */
Status separate_clutter(Job *job, const Pattern *pattern, size_t k, double prior, Clutter *clutter);

#endif
