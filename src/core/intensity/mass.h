/*
 * The mass of a kernel inside the region: the integral over the region of the profile centred on a
 * place, in the units of the coordinates. Edge corrections divide by it.
 */
#ifndef CORE_INTENSITY_MASS_H
#define CORE_INTENSITY_MASS_H

#include "core/intensity/kernel.h"
#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

/* Along one axis, for a centre between the two ends. */
double gaussian_mass_between(double low, double high, double centre, double sigma);

/* About each point of the pattern. */
Status kernel_mass_at_points(Job *job, const Kernel *kernel, const Pattern *pattern,
                             double *masses);

/* Divides every band by the mass about each pixel's centre. The raster must have been masked. */
Status divide_by_kernel_mass(Job *job, const Kernel *kernel, const Region *region, Raster *raster);

#endif
