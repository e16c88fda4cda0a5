/*
 * The one kernel smoother: sums of weight times profile (see kernel.h) over a pattern's points, at
 * pixels or at the points themselves. It knows nothing of edge corrections; density.h adds those.
 *
 * Weights may have either sign, and NULL stands for ones. Without negative weights no sum is
 * negative, and out of every point's reach a sum at a pixel is exactly zero.
 */
#ifndef CORE_INTENSITY_SMOOTHER_H
#define CORE_INTENSITY_SMOOTHER_H

#include "core/intensity/kernel.h"
#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

typedef struct Smoother
{
    Kernel kernel;
    const Pattern *pattern;
    const double *weights;
} Smoother;

static inline double
smoother_weight(const Smoother *smoother, size_t i)
{
    return smoother->weights != NULL ? smoother->weights[i] : 1;
}

/* Adds the sums at the pixels' centres to a band that has been masked, whose NODATA stays. */
Status smooth_at_pixels(Job *job, const Smoother *smoother, const PixelGrid *grid, double *band);

/* Sums that leave the point out stay accurate relative to their own size, however small. */
Status smooth_at_points(Job *job, const Smoother *smoother, bool leave_one_out, double *sums);

/* Of a Gaussian's sums that leave the point out, even where those underflow. No weight is negative.
 */
Status smooth_logarithms_at_points(Job *job, const Smoother *smoother, double *logarithms);

/*
 * For kernels narrower than a pixel: deals each weight out to the pixels of a masked raster, by the
 * share of the kernel over each, per unit area. With `conserve`, all of it goes to pixels whose
 * centres are in the region. A second band gets the sum of the squares of what the first gets.
 */
Status smooth_over_pixels(Job *job, const Smoother *smoother, bool conserve, Raster *raster);

/* ---- For the smoother's own files ---- */

Status smooth_on_graticule(Job *job, const Smoother *smoother, const PixelGrid *grid, double *band);

#define TILE_COLUMNS 64

/*
 * Adds one Gaussian to a tile of TILE_COLUMNS by `rows` pixels. Its centre and sigmas are in
 * pixels, from the centre of the first.
 */
SIMD_DECLARE(void, add_gaussian_to_tile, double *tile, size_t rows, double column, double row,
             double sigma_x, double sigma_y, double weight);

/* The sum of weight times profile at distances in units of `scale`. Both arrays are padded. */
SIMD_DECLARE(double, sum_profile, int power, double scale, const double *distances,
             const double *weights, size_t count);

/* The same about (u, v), over places in units of the scales, of which those in reach count. */
SIMD_DECLARE(double, sum_profile_about, int power, double u, double v, const double *x,
             const double *y, const double *weights, size_t count);

#endif
