/*
 * The test of whether points that are close in space are also close in time. It deals the times out
 * anew among the places, so it allows for any clustering in space alone and in time alone.
 *
 * The statistic adds up (O - E) / sqrt(E) over the distances and lags: O is the weight of the
 * unordered pairs that are close in both, and E its mean over all permutations.
 */
#ifndef CORE_TESTING_SPACE_TIME_TEST_H
#define CORE_TESTING_SPACE_TIME_TEST_H

#include "core/summary/space_time.h"
#include "core/testing/test_result.h"

TestResult space_time_test_blank(void);

Status space_time_test(Job *job, const Pattern *pattern, SpaceTimeGrid grid,
                       const MonteCarlo *simulations, TestResult *result);

#endif
