/*
 * Any mixture of points, lines and polygons, indexed for the distance to it. Features never change
 * once built, and any number of threads may query them.
 */
#ifndef CORE_RASTER_FEATURES_H
#define CORE_RASTER_FEATURES_H

#include "core/raster/ranges.h"

typedef struct Features
{
    Shape shape;
    EdgeIndex edges;
    const Region *polygons; /* NULL if there are none */
} Features;

/* The shape is not empty, and its rings, which come first, are canonical. It is kept. */
Status features_build(Job *job, const Shape *shape, Features *features);

/* Of the points, lines and rings. `guess` is any of them or NULL; a near one saves time. */
const Edge *features_nearest_edge(const Features *features, double x, double y, const Edge *guess);

/* Zero inside polygons, and within `tolerance` of any feature. Fastest if neighbours are near. */
void features_distances(const Features *features, const double *x, const double *y, size_t count,
                        double tolerance, double *distances);

RealInterval features_distance_range(const Features *features, Box box, double tolerance);

#endif
