/*
 * The variance of a weighted mean of independent values, from how much they differ. It is kept in
 * an array of sums, which add up over chunks, of weights w and of differences d from any origin.
 */
#ifndef CORE_NUMERIC_WEIGHTED_MEAN_H
#define CORE_NUMERIC_WEIGHTED_MEAN_H

#include <gsl/gsl_cdf.h>

#include "core/base/numeric.h"

enum
{
    SUM_VALUES, /* their count */
    SUM_W,
    SUM_W2,
    SUM_W_D,
    SUM_W2_D,
    SUM_W2_D2,
    SUM_COUNT
};

static inline void
add_weighted(double *sums, double w, double d)
{
    sums[SUM_VALUES]++;
    sums[SUM_W] += w;
    sums[SUM_W2] += w * w;
    sums[SUM_W_D] += w * d;
    sums[SUM_W2_D] += w * w * d;
    sums[SUM_W2_D2] += square(w * d);
}

/* Kish's: so many values of equal weight would give as precise a mean. */
static inline double
effective_count(const double *sums)
{
    return ratio_or_nan(square(sums[SUM_W]), sums[SUM_W2]);
}

static inline double
variance_of_mean(const double *sums)
{
    double mean = sums[SUM_W_D] / sums[SUM_W], m = effective_count(sums);
    double scatter = sums[SUM_W2_D2] - 2 * mean * sums[SUM_W2_D] + square(mean) * sums[SUM_W2];

    return larger(scatter, 0) / square(sums[SUM_W]) * m / (m - 1);
}

/* The last quantile of Student's law, which is slow to find. Starts zeroed. */
typedef struct Quantile
{
    double df, value;
} Quantile;

/* Half the width of a 95% confidence interval. */
static inline double
margin_of_mean(const double *sums, Quantile *last)
{
    double df = larger(effective_count(sums) - 1, 1);

    if (df != last->df)
        *last = (Quantile){df, gsl_cdf_tdist_Pinv(0.975, df)};
    return last->value * sqrt(variance_of_mean(sums));
}

#endif
