/*
 * Averages of a value over the points near each pixel, weighted by a Gaussian kernel (Nadaraya and
 * Watson). An edge correction would divide both sums, so none is made.
 */
#ifndef CORE_INTENSITY_LOCAL_AVERAGE_H
#define CORE_INTENSITY_LOCAL_AVERAGE_H

#include "core/pattern/pattern.h"
#include "core/raster/raster.h"

/*
 * A place has points nearby if their profiles add up to this: what one point gives from 4 sigmas
 * away. Further out the smoother's error is no longer small beside the sum, so nothing is divided
 * by it.
 */
#define LEAST_PROFILE_SUM 3.3546262790251185e-4

typedef struct PixelSmoothing
{
    double sigma;
    const PixelGrid *grid;
    double min_points; /* see hide_sparse_pixels */
} PixelSmoothing;

/* The weighted sums, as intensities, in one band. */
Status local_sums(Job *job, PixelSmoothing smoothing, const Pattern *pattern, const double *weights,
                  Raster *sums);

/* LEAST_PROFILE_SUM in the units of those sums. */
double least_local_sum(PixelSmoothing smoothing);

/*
 * Makes NODATA, in every band, of the pixels where the sums of all the points come to less than
 * `min_points`. For NaN it leaves them, and warns if any rests on less than one point.
 */
Status hide_sparse_pixels(Job *job, PixelSmoothing smoothing, const Raster *totals, Raster *raster);

/* Stands in, with a warning that gives the reason, where cross-validation has nothing to go by. */
Status fall_back_on_scott(Job *job, const Pattern *pattern, const char *reason, double *sigma);

/* ---- Of marks, which every point must have ---- */

/* A mark is median + unit * value. Neither an offset nor an outlier then costs digits. */
typedef struct ScaledMarks
{
    double median, unit;
    double *values; /* within [-2, 2] */
    double least, greatest;
} ScaledMarks;

/* There must be a point. */
Status scale_marks(Job *job, const Points *points, ScaledMarks *scaled);

/* The sigma with which the other points predict each mark best, in least squares. May be NaN. */
Status mark_bandwidth(Job *job, const Pattern *pattern, double *sigma);

/* A sigma of NaN is cross-validated. The raster has no bands without points or without a sigma. */
Status smooth_marks(Job *job, const Pattern *pattern, PixelSmoothing smoothing, bool variance,
                    Raster *raster);

#endif
