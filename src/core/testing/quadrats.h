/*
 * Observed and expected counts in tiles, and Pearson's test of the one against the other.
 *
 * The three steps are independent: counts may come from a pattern or from a stream of rows, and
 * expectations from the tiles' areas or from a fitted model.
 */
#ifndef CORE_TESTING_QUADRATS_H
#define CORE_TESTING_QUADRATS_H

#include "core/testing/test_result.h"
#include "core/tiles/tessellation.h"

typedef struct QuadratCounts
{
    const Tessellation *tiles;
    double *observed, *expected; /* one per tile */
    double counted;              /* the sum of the observed */
    double left_out;             /* points in no tile */
    double uncovered;            /* the share of the region in no tile */
    size_t parameters;           /* how many were estimated to get the expected counts */
    bool total_is_free;          /* the expected counts were not made to add up to the observed */
    bool not_poisson;            /* they are a cluster or Gibbs model's */
} QuadratCounts;

/* Fills in all but the expectation. Warns if the tiles leave out part of the region. */
Status quadrat_observe(Job *job, const Tessellation *tiles, const Points *points,
                       QuadratCounts *counts);

/* Under complete spatial randomness: the counted points, shared out in proportion to area. */
Status quadrat_expect_uniform(Job *job, QuadratCounts *counts);

static inline double
pearson_residual(double observed, double expected)
{
    return ratio_or_nan(observed - expected, sqrt(expected));
}

/* The sum of the squared residuals, over the tiles where points are expected. */
double pearson_statistic(const double *observed, const double *expected, size_t count);

/* The test's name and alternative, without numbers. */
TestResult quadrat_test_blank(Alternative alternative);

typedef struct QuadratTest
{
    Alternative alternative;
    MonteCarlo simulations; /* without any, the p-value is the chi-squared law's */
    bool conditional;       /* whether simulations keep the total count, or draw Poisson counts */
} QuadratTest;

/*
 * Simulated counts are drawn from the expected ones, whatever gave those. Each simulation is then
 * compared with them scaled to its own total, as the data are, unless the total is free.
 */
Status quadrat_test(Job *job, const QuadratCounts *counts, const QuadratTest *test,
                    TestResult *result);

#endif
