/* Says when a heat map shows a fault of the table rather than the pattern. */
#ifndef CORE_INTENSITY_MAP_WARNINGS_H
#define CORE_INTENSITY_MAP_WARNINGS_H

#include "core/intensity/density.h"

/* If strays widen the sigma of Scott's rule by much. */
Status warn_of_decisive_strays(Job *job, const Pattern *pattern);

/*
 * If one stack makes much of the highest value of the kernel estimate. That is `raster`, or, for
 * another kind of map, which passes one without bands, it is computed on its grid if need be.
 */
Status warn_of_decisive_stack(Job *job, const Pattern *pattern, const DensityOptions *options,
                              const Raster *raster);

/* Both, as they apply to a raster that density_raster gave. */
Status warn_of_decisive_points(Job *job, const Pattern *pattern, const DensityOptions *options,
                               const Raster *raster);

#endif
