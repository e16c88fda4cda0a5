/* Choi and Hall's data sharpening, which draws points towards the ridges of their intensity. */
#ifndef CORE_INTENSITY_SHARPEN_H
#define CORE_INTENSITY_SHARPEN_H

#include "core/pattern/pattern.h"

/*
 * Writes the way from each point to the mean of all points, itself among them, weighted by a
 * Gaussian about it.
 */
Status sharpening_shifts(Job *job, const Pattern *pattern, double sigma, double *dx, double *dy);

/*
 * The same less what the region's edge alone gives, which is sigma squared times the gradient of
 * the logarithm of the edge-corrected kernel estimate.
 */
Status uphill_shifts(Job *job, const Pattern *pattern, double sigma, double *dx, double *dy);

#endif
