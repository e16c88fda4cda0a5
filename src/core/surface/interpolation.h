/* Surfaces that pass through the marks. */
#ifndef CORE_SURFACE_INTERPOLATION_H
#define CORE_SURFACE_INTERPOLATION_H

#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

typedef enum InterpolationMethod
{
    INTERPOLATE_LINEAR,
    INTERPOLATE_AKIMA,
    INTERPOLATE_IDW,
    INTERPOLATE_NEAREST
} InterpolationMethod;

typedef struct InterpolationOptions
{
    InterpolationMethod method;
    double power; /* of the inverse distance */
} InterpolationOptions;

/*
 * Every point must have a mark; those at one place are averaged, with a warning. The raster has no
 * band if there is no site, or if the method needs triangles and the sites make none.
 */
Status interpolate_marks(Job *job, const Pattern *pattern, InterpolationOptions options,
                         const PixelGrid *grid, Raster *raster);

#endif
