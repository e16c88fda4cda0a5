/* Bounds on the values that a quantity takes within boxes, each found in constant time. */
#ifndef CORE_RASTER_RANGES_H
#define CORE_RASTER_RANGES_H

#include "core/numeric/interval.h"
#include "core/raster/raster.h"

typedef struct Ranges
{
    /* Holds every value in the box, and closes in as the box shrinks. Empty if there is none. */
    RealInterval (*within)(void *state, Box box);
    void *state;
} Ranges;

/* They keep the band. `tolerance` is that of raster_band_value. */
Status ranges_of_band(Job *job, const RasterBand *band, double tolerance, Ranges *ranges);

/* The same, as if the pixels that hold this value were NODATA. */
Status ranges_of_band_without(Job *job, const RasterBand *band, double ignored, double tolerance,
                              Ranges *ranges);

#endif
