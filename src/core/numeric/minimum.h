/* The one search for the least value of a function of a positive number, such as a length. */
#ifndef CORE_NUMERIC_MINIMUM_H
#define CORE_NUMERIC_MINIMUM_H

#include "core/base/job.h"

/* It should be smooth, and NaN or infinite where it is undefined. */
typedef Status (*Loss)(Job *job, const void *context, double at, double *loss);

typedef struct MinimumSearch
{
    double low, high;
    double scan_step, precision; /* both in the logarithm */
    Loss loss;
    const void *context;
    bool reports_progress; /* for a loss that is a whole computation */
} MinimumSearch;

typedef struct Minimum
{
    double at; /* NaN if the loss is nowhere defined */
    double loss;
    size_t trials;
} Minimum;

/* Scans the range in equal ratios, and refines each dip. */
Status find_minimum(Job *job, const MinimumSearch *search, Minimum *minimum);

#endif
