/* The band or the test of an envelope, with what a reader must know in order to act on it. */
#ifndef CORE_ENVELOPE_VERDICT_H
#define CORE_ENVELOPE_VERDICT_H

#include "core/envelope/envelope.h"

/* The caller sets all but `set`. */
typedef struct Envelope
{
    CurvePlan plan;
    NullModel null;
    size_t nsim;
    Random random;
    bool null_is_named; /* by the user, and not chosen for them */
    bool two_stage;
    CurveSet set;
} Envelope;

/* The test itself, unless it is TEST_AUTO. */
CurveTest curve_test_for(const Statistic *statistic, CurveTest test);

Status envelope_band(Job *job, Envelope *envelope, BandKind kind, double alpha, Band *band);

/* Fills in a blank result. */
Status envelope_test(Job *job, Envelope *envelope, CurveTest test, TestResult *result);

#endif
