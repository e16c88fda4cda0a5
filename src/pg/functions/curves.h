/* The arguments that all summary functions take. */
#ifndef PG_FUNCTIONS_CURVES_H
#define PG_FUNCTIONS_CURVES_H

#include "pg/runtime/call.h"

#include "core/model/model.h"
#include "core/summary/curve.h"

CurveRequest arg_curve_request(Call *call, const Statistic *statistic);

/* The same for the summary function that the argument `statistic` names. */
CurveRequest arg_statistic_request(Call *call, const char *fallback);

/* The argument `model`, which must have the pattern's SRID; NULL if there is none. It moves the
 * pattern to its own plane. */
const Model *arg_model_for(Call *call, const Pattern **pattern);

/*
 * If the statistic needs an intensity, sets it from the model or from whichever of the arguments
 * intensity, sigma and renormalise the function has. Gives the raster if that is the source.
 */
const RasterBand *arg_intensity_source(Call *call, const Pattern *pattern, const Model *model,
                                       CurveRequest *request);

/* `theo` is laid out as the estimates are, or NULL for the plan's own. */
Datum return_curve_rows(Call *call, const CurvePlan *plan, const double *estimates,
                        const double *theo);

#endif
