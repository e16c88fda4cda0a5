/* The Clark-Evans test: is the mean nearest-neighbour distance that of uniform points? */
#ifndef CORE_TESTING_CLARK_EVANS_H
#define CORE_TESTING_CLARK_EVANS_H

#include "core/base/random.h"
#include "core/pattern/pattern.h"
#include "core/testing/test_result.h"

/* Of the mean nearest-neighbour distance of so many uniform points in a region, edges and all. */
typedef struct NearestMoments
{
    double mean, deviation;
    size_t references; /* how many reference patterns they come from; 0 for Donnelly's formulas */
} NearestMoments;

/*
 * For two points or more. The same arguments give the same moments. Only a pattern so large that
 * few references can be afforded has them chosen by `variant`.
 */
Status nearest_moments(Job *job, const Region *region, size_t count, uint64_t variant,
                       NearestMoments *moments);

/* Of the normal law, or of Student's if the moments are estimates. */
Tails nearest_tails(const NearestMoments *moments, double mean_distance);

/* The test's name and alternative, without numbers. */
TestResult clark_evans_blank(Alternative alternative);

/* Takes the p-value from `simulations` if there are any, and otherwise from nearest_tails. */
Status clark_evans_test(Job *job, const Pattern *pattern, Alternative alternative,
                        const MonteCarlo *simulations, TestResult *result);

#endif
