/* The sampling variance of a summary function, from how much it differs between blocks. */
#ifndef CORE_ENVELOPE_BLOCK_VARIANCE_H
#define CORE_ENVELOPE_BLOCK_VARIANCE_H

#include "core/summary/curve.h"

#define MAX_BLOCKS 10000

/* Each has plan->count values. `lo` and `hi` bound a pointwise 95% confidence interval. */
typedef struct CurveVariance
{
    double *estimate, *variance, *lo, *hi;
} CurveVariance;

/* Refuses a grid of fewer than two blocks, or more than MAX_BLOCKS. */
Status check_block_grid(Job *job, size_t columns, size_t rows);

/* The blocks are those of a quadrat grid. The plan must have one correction. */
Status block_variance(Job *job, const CurvePlan *plan, const Pattern *pattern, size_t columns,
                      size_t rows, CurveVariance *result);

#endif
