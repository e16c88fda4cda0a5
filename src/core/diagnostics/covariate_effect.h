/* Whether, and how, the intensity depends on a covariate. docs/methods/diagnostics.md defines it.
 */
#ifndef CORE_DIAGNOSTICS_COVARIATE_EFFECT_H
#define CORE_DIAGNOSTICS_COVARIATE_EFFECT_H

#include "core/diagnostics/exposure.h"
#include "core/testing/test_result.h"

typedef enum CovariateTest
{
    COVARIATE_KS,
    COVARIATE_BERMAN1,
    COVARIATE_BERMAN2
} CovariateTest;

/* Where the points' values lie under the alternative, beside the null's. */
typedef enum Direction
{
    DIRECTION_EITHER,
    DIRECTION_GREATER,
    DIRECTION_LESS
} Direction;

extern const Word covariate_test_words[], direction_words[];

TestResult covariate_test_blank(CovariateTest test, Direction direction);

/* Against the exposure's model, or complete spatial randomness if it has none. */
Status covariate_test(Job *job, const Exposure *exposure, CovariateTest test, Direction direction,
                      TestResult *result);

/* The intensity as a function of the covariate. A NaN bandwidth stands for Silverman's rule. */
Status rhohat(Job *job, const Exposure *exposure, double bandwidth, size_t steps,
              CovariateCurve *curve);

#endif
