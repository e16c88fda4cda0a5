/* The ways to give an inhomogeneous summary function its intensity. Each keeps what it is given. */
#ifndef CORE_MODEL_INTENSITY_SOURCE_H
#define CORE_MODEL_INTENSITY_SOURCE_H

#include "core/intensity/density.h"
#include "core/model/model.h"
#include "core/summary/curve.h"

/*
 * A point on a NODATA pixel takes the nearest value within two pixels. Rasters that are masked to
 * the region have such pixels all along its boundary.
 */
IntensitySource intensity_of_band(const RasterBand *band);

/* Points of one type get that type's own intensity, if the model has types. */
IntensitySource intensity_of_model(const Model *model);

/* The same for any family, about to be used on `observed`. It is refitted if it is a fit to them.
 */
Status intensity_of_fit(Job *job, const Model *model, const Pattern *observed,
                        const CurveRequest *request, IntensitySource *source);

/*
 * Whose intensity a model without types, or a raster if `model` is NULL, is taken to be: that of
 * all points of the pattern that is returned, or for NULL that of the request's one type.
 */
const Pattern *intensity_population(const Model *model, const Pattern *observed,
                                    const CurveRequest *request);

/* The points that this intensity is of. */
Status points_of_intensity(Job *job, const Model *model, const Pattern *observed,
                           const CurveRequest *request, Pattern *points);

/* Whether the model was fitted to the points whose intensity it gives. */
Status model_is_fitted_to(Job *job, const Model *model, const Pattern *observed,
                          const CurveRequest *request, bool *is_fitted);

typedef struct KernelIntensity
{
    double sigma; /* NaN for Scott's rule */
    DensityEdge edge;
    bool warns_of_bias; /* for a curve that will be compared with theo */
} KernelIntensity;

/* NaN if the points are too few for the rule. */
Status kernel_intensity_sigma(Job *job, const KernelIntensity *kernel, const Pattern *points,
                              double *sigma);

/* A Gaussian kernel estimate from the others of whichever points it is asked about. */
IntensitySource intensity_by_kernel(const KernelIntensity *kernel);

/* Turns the observed points' source into the one that these would have had. It keeps them. */
Status intensity_for_points(Job *job, const Pattern *points, IntensitySource *source);

#endif
