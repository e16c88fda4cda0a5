/* A surface as a raster: its values at the centres of the pixels that lie in the region. */
#ifndef CORE_SURFACE_PIXEL_SURFACE_H
#define CORE_SURFACE_PIXEL_SURFACE_H

#include "core/raster/raster.h"

/* Places on the plane that lie close together, and room for each band's value at each. */
typedef struct PlaceBlock
{
    size_t count; /* 1 or more */
    double *x, *y;
    double *values[RASTER_MAX_BANDS]; /* NULL beyond the surface's bands */
} PlaceBlock;

/* Fills in the values, NaN for NODATA. It runs as a parallel task, and polls if it is slow. */
typedef Status (*SurfaceFunction)(Job *job, const void *context, const PlaceBlock *block);

typedef struct PixelSurface
{
    SurfaceFunction evaluate;
    const void *context;
    size_t band_count;
    size_t block_side; /* a block is what the region holds of a square of so many pixels a side */
} PixelSurface;

/* Allocates the raster. Pixels whose centres are outside the region are NODATA. */
Status surface_to_raster(Job *job, const PixelSurface *surface, const Region *region,
                         const PixelGrid *grid, Raster *raster);

#endif
