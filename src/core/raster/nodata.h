/* What is amiss with the NODATA of rasters as they come. */
#ifndef CORE_RASTER_NODATA_H
#define CORE_RASTER_NODATA_H

#include "core/raster/raster.h"

/* Warns if pixels hold one of the customary codes for NODATA, but the band does not declare it. */
Status raster_band_check_nodata(Job *job, const RasterBand *band);

/*
 * A raster that was cut to a region lacks the pixels that the region touches but whose centres are
 * outside it. Each of those becomes like the nearest pixel that has a value or has its centre in
 * the region, so a true gap stays one. The band gets a copy of its pixels if any of them change.
 */
Status raster_band_fill_rim(Job *job, const Region *region, RasterBand *band);

#endif
