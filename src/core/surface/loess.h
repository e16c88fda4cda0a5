/*
 * Local regression (Cleveland and Devlin): at each place, a polynomial fitted to the nearest share
 * of the sites with tricube weights. Every fit is made directly, and the error is exact.
 */
#ifndef CORE_SURFACE_LOESS_H
#define CORE_SURFACE_LOESS_H

#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

#define LOESS_MAX_DEGREE 2

typedef struct LoessOptions
{
    double span;
    int degree;
    bool standard_error; /* as a second band */
} LoessOptions;

/* Every point must have a mark. With too few for the span there is a warning, and no band. */
Status loess_surface(Job *job, const Pattern *pattern, LoessOptions options, const PixelGrid *grid,
                     Raster *raster);

#endif
