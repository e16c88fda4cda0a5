/* The hazard rate of a distribution of distances. */
#ifndef CORE_SUMMARY_HAZARD_H
#define CORE_SUMMARY_HAZARD_H

#include "core/summary/curve.h"

/*
 * For a plan of F or G. Writes, as curve_estimate does, the mean hazard rate over the step that
 * ends at each distance, and puts the same for a Poisson process in the place of the plan's `theo`.
 */
Status hazard_estimate(Job *job, CurvePlan *plan, const Pattern *pattern, double *estimates);

#endif
