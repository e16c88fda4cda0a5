/*
 * The outlines of a raster's pixels between given values, within a region. The pixels on the
 * region's rim are handed out to be cut to it, and their pieces are then joined to all the others.
 */
#ifndef CORE_RASTER_PIXEL_SLICES_H
#define CORE_RASTER_PIXEL_SLICES_H

#include "core/geometry/patchwork.h"
#include "core/raster/raster.h"

typedef struct PixelSlices
{
    RasterBand band;
    size_t left, top, columns, rows; /* the part of it that can meet the region */
    uint16_t *classes;               /* twice the slice, and 1 more on the rim */
} PixelSlices;

/*
 * Slice k has the values above breaks[k - 1] and up to breaks[k]. There are under 30,000 breaks,
 * and the last is infinite. The region is in the raster's coordinates, with `shift` added to x.
 */
Status pixel_slices_build(Job *job, const RasterBand *band, double shift, const Region *region,
                          const double *breaks, size_t count, PixelSlices *slices);

/* Polygons that cover the slice's pixels near the region's boundary. */
Status pixel_slices_rim(Job *job, const PixelSlices *slices, size_t slice, Shape *rim);

/* Adds what the region holds of one of them. Undoes any rounding of the vertices that must meet. */
Status pixel_slices_add_piece(Job *job, const PixelSlices *slices, Shape *piece, Patchwork *pieces);

/* Joins the pieces to the rest of the slice, and frees them. */
Status pixel_slices_join(Job *job, const PixelSlices *slices, size_t slice, Patchwork *pieces,
                         Shape *polygons);

#endif
