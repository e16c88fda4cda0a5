/* Tests of whether the mix of types varies from place to place, by dealing the types out anew. */
#ifndef CORE_TESTING_SEGREGATION_H
#define CORE_TESTING_SEGREGATION_H

#include "core/intensity/relative_risk.h"
#include "core/testing/test_result.h"

/* For each pixel with points nearby, the p-value of a risk at least as high. NaN elsewhere. */
Status risk_p_values(Job *job, const CaseControl *study, PixelSmoothing smoothing,
                     const MonteCarlo *simulations, double *band);

typedef struct SegregationRequest
{
    /* NaN for Scott's rule, which ignores the types and so keeps the test exact. */
    double sigma;

    /* With a type, the test is of its log relative risk; otherwise of all types' probabilities. */
    const char *type, *control;
    MonteCarlo simulations;
} SegregationRequest;

TestResult segregation_blank(const SegregationRequest *request);

Status segregation_test(Job *job, const Pattern *pattern, const SegregationRequest *request,
                        TestResult *result);

#endif
