/* Kernel estimates of intensity: the smoother's sums, with an edge correction, per unit area. */
#ifndef CORE_INTENSITY_DENSITY_H
#define CORE_INTENSITY_DENSITY_H

#include "core/intensity/kernel.h"
#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

typedef enum DensityEdge
{
    EDGE_UNIFORM, /* divides by the kernel's mass in the region about the place */
    EDGE_DIGGLE,  /* by that about each point */
    EDGE_NONE
} DensityEdge;

extern const Word density_edge_words[];

typedef struct DensityOptions
{
    int kernel;     /* a value of kernel_words */
    double sigma;   /* NaN for Scott's rule */
    double sigma_y; /* NaN for the same as sigma */
    DensityEdge edge;
    const double *weights; /* finite, of either sign; NULL for ones */
} DensityOptions;

/* Fails if one is absurdly large. */
Status check_sigmas(Job *job, double sigma_x, double sigma_y);

/* Fails if the rounding of the coordinates would show in sums at the points. */
Status check_sigma_resolved(Job *job, const Region *region, double sigma);

/* Pixels then hold averages over their area, not values at their centres. */
bool is_narrower_than_pixel(const PixelGrid *grid, double sigma_x, double sigma_y);
void warn_of_narrow_kernel(Job *job, const PixelGrid *grid, double sigma_x, double sigma_y);

/*
 * `with_error` adds a band of standard errors. Where Scott's rule has no answer the raster is zero
 * for fewer than two points, and otherwise has no bands.
 */
Status density_raster(Job *job, const Pattern *pattern, const DensityOptions *options,
                      const PixelGrid *grid, bool with_error, Raster *raster);

/* Fills one value for each point: NaN if that needs a sigma and Scott's rule has none. */
Status density_at_points(Job *job, const Pattern *pattern, const DensityOptions *options,
                         bool leave_one_out, double *intensities);

#endif
