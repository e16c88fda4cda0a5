/* Estimates of intensity that smooth less where the points are dense. */
#ifndef CORE_INTENSITY_ADAPTIVE_H
#define CORE_INTENSITY_ADAPTIVE_H

#include "core/base/random.h"
#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

/* Abramson's square-root law about `sigma`, which is as for density_raster, NaN included. */
Status abramson_density(Job *job, const Pattern *pattern, double sigma, const PixelGrid *grid,
                        Raster *raster);

/* The mean, over random thinnings, of the reciprocal areas of their Dirichlet cells. */
Status dirichlet_density(Job *job, const Pattern *pattern, const Random *random,
                         const PixelGrid *grid, Raster *raster);

#endif
