/* A surface with a continuous slope over a triangulation: estimated gradients, and cubic patches.
 */
#ifndef CORE_SURFACE_PATCHES_H
#define CORE_SURFACE_PATCHES_H

#include "core/geometry/delaunay.h"

/*
 * At each site, the gradient of a quadratic through it that fits the sites within two edges; of a
 * plane where they do not determine one well.
 */
Status estimate_gradients(Job *job, const Delaunay *mesh, const double *values, size_t count,
                          Vector **gradients);

/* Clough and Tocher's patch on a triangle, at the place with these barycentric coordinates. */
double patch_value(const Delaunay *mesh, const Triangle *triangle, const double *values,
                   const Vector *gradients, const double shares[3]);

#endif
