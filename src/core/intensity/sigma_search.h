/* The one search for the bandwidth that is best by some criterion. */
#ifndef CORE_INTENSITY_SIGMA_SEARCH_H
#define CORE_INTENSITY_SIGMA_SEARCH_H

#include "core/pattern/pattern.h"

typedef struct SigmaRange
{
    double low, high;

    /* What a best sigma at either end means. NULL suits a criterion of intensity. */
    const char *hint_if_low, *hint_if_high;
} SigmaRange;

/* How far apart the points are, which tells how small a bandwidth can mean anything. */
typedef struct Spacing
{
    double root_mean_square; /* of nearest-neighbour distances, coincident points included */
    SigmaRange range;        /* NaN if all points are at one place */
} Spacing;

/* Needs two points or more. Warns if some coincide, since every criterion takes them at face value.
 */
Status measure_spacing(Job *job, const Pattern *pattern, Spacing *spacing);

/* The smaller the better. It should be smooth in sigma, and NaN or infinite where it is undefined.
 */
typedef Status (*SigmaLoss)(Job *job, const void *context, double sigma, double *loss);

/*
 * Scans the range in equal ratios and refines each dip to about 0.1%. Warns if the best is at an
 * end of the range, and gives NaN if the loss is nowhere defined.
 */
Status search_sigma(Job *job, SigmaRange range, SigmaLoss loss, const void *context, double *sigma);

/* For a criterion that is searched in some other way. */
void warn_of_range_end(Job *job, SigmaRange range, double sigma);

#endif
