/* The ways to give an inhomogeneous summary function its intensity. Each keeps what it is given. */
#ifndef CORE_MODEL_INTENSITY_SOURCE_H
#define CORE_MODEL_INTENSITY_SOURCE_H

#include "core/model/model.h"
#include "core/summary/curve.h"

/*
 * A point on a NODATA pixel takes the nearest value within two pixels. Rasters that are masked to
 * the region have such pixels all along its boundary.
 */
IntensitySource intensity_of_band(const RasterBand *band);

/* Points of one type get that type's own intensity, if the model has types. */
IntensitySource intensity_of_model(const Model *model);

/*
 * Whose intensity a model without types, or a raster if `model` is NULL, is taken to be: that of
 * all points of the pattern that is returned, or for NULL that of the request's one type.
 */
const Pattern *intensity_population(const Model *model, const Pattern *observed,
                                    const CurveRequest *request);

/* The Gaussian kernel estimate from the other points. A sigma of NaN is Scott's. */
IntensitySource intensity_by_kernel(const double *sigma);

#endif
