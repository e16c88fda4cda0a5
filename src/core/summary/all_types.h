/* A cross-type summary function for every ordered pair of a pattern's types. */
#ifndef CORE_SUMMARY_ALL_TYPES_H
#define CORE_SUMMARY_ALL_TYPES_H

#include "core/summary/curve.h"

#define ALL_TYPES_MAX_ESTIMATES 50000000

/* The arrays hold each first type in turn, and within that each second type. */
typedef struct TypeCurves
{
    CurvePlan plan; /* for its distances and corrections, which all pairs share */
    double *estimates;
    double *theo;
} TypeCurves;

Status estimate_all_types(Job *job, const Pattern *pattern, const CurveRequest *request,
                          TypeCurves *curves);

#endif
