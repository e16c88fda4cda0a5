/* Distances from many places to the nearest of some points or features. */
#ifndef CORE_RASTER_DISTANCES_H
#define CORE_RASTER_DISTANCES_H

#include "core/geometry/places.h"
#include "core/raster/features.h"
#include "core/raster/raster.h"

/* What is measured to: the features or, if that is NULL, the points. */
typedef struct Target
{
    const Tree *points;
    const Features *features;
} Target;

/* As lower_to_nearest_point. Inside a polygon the distance is zero. */
void lower_to_target(const Job *job, Target target, const Places *places, double *distances);

/* At pixel centres, NODATA outside `region` unless that is NULL, and throughout for no target. */
Status distance_raster(Job *job, Target target, const Region *region, Raster *raster);

#endif
