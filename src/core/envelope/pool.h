/* The weighted mean of curves from replicated patterns, with a band from how much they differ. */
#ifndef CORE_ENVELOPE_POOL_H
#define CORE_ENVELOPE_POOL_H

#include "core/envelope/bands.h"

/* One replicate at one distance. The weight is not negative; all but r may be NaN. */
typedef struct ReplicateValue
{
    double r, estimate, theo, weight;
} ReplicateValue;

/*
 * Takes the values in any order, and one at least. Every distance must have as many as any other.
 * The rows ascend by r, and `lo` to `hi` is a pointwise 95% confidence interval for the mean.
 */
Status pool_curves(Job *job, const ReplicateValue *values, size_t count, BandRow **rows,
                   size_t *row_count);

#endif
