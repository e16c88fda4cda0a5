/* What generators and perturbations share. These arguments must not be NULL. */
#ifndef PG_FUNCTIONS_SIMULATE_H
#define PG_FUNCTIONS_SIMULATE_H

#include "pg/runtime/call.h"

#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

double arg_length(Call *call, const char *name);
double arg_rate(Call *call, const char *name);
double arg_probability(Call *call, const char *name);

/* Raises the error, or returns the pattern that the call with this status made. */
Datum return_generated(Call *call, Status status, const Pattern *pattern);

#endif
