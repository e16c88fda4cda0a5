/* What a raster that is given as an intensity has to do with the points. */
#ifndef CORE_MODEL_RASTER_INTENSITY_H
#define CORE_MODEL_RASTER_INTENSITY_H

#include "core/model/intensity_source.h"

/*
 * Warns if the band's total over the region is far from the number of points, as a population's is.
 * With `rescale` the band is then replaced by one whose total is that number.
 */
Status band_match_count(Job *job, const Pattern *points, bool rescale, RasterBand *band);

/*
 * If a band's source is a multiple of a kernel estimate from these very points, as one from
 * pp_density is, this finds its kernel and lets it be estimated anew.
 */
Status recognise_kernel_estimate(Job *job, const Pattern *points, IntensitySource *source);

#endif
