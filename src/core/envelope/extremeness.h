/* How extreme each curve of a set is: the orderings behind global envelopes and their tests. */
#ifndef CORE_ENVELOPE_EXTREMENESS_H
#define CORE_ENVELOPE_EXTREMENESS_H

#include "core/envelope/curve_set.h"

typedef enum CurveTest
{
    TEST_DCLF,
    TEST_MAD,
    TEST_ERL,
    TEST_AUTO /* only in a request; curve_test_for says which it is */
} CurveTest;

typedef struct Extremeness
{
    /* The distances at which every curve is defined. The others are skipped. */
    size_t usable_count;
    uint32_t *usable;

    const double *centre; /* for each distance */

    /*
     * For each curve, the observed one first; larger is more extreme. It is the mean squared
     * deviation, the largest deviation, or the share of the curves that are less extreme in rank.
     */
    double *scores;
} Extremeness;

/* Leaves `scores` NULL if no distance is usable. */
Status extremeness_measure(Job *job, const CurveSet *set, CurveTest test, Extremeness *result);

/*
 * The mean at each distance of the defined values of the curves from this one on, followed by the
 * number of values in each mean.
 */
Status curve_set_mean(Job *job, const CurveSet *set, size_t first_curve, double **mean);

#endif
