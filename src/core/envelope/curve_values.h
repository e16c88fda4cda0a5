/* Curves that arrive as loose values, in any order. */
#ifndef CORE_ENVELOPE_CURVE_VALUES_H
#define CORE_ENVELOPE_CURVE_VALUES_H

#include "core/envelope/bands.h"

typedef struct CurveValue
{
    uint32_t sim; /* 0 for the observed curve; the other numbers may have gaps */
    double r, value;
} CurveValue;

/*
 * The distances are those of the observed curve, and a simulated value elsewhere is an error. A
 * value that is missing is undefined.
 */
Status curve_set_of_values(Job *job, const CurveValue *values, size_t count, CurveSet *set);

#endif
