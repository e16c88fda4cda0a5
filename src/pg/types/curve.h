/* The arguments that all summary functions take, and their curves as results. */
#ifndef PG_TYPES_CURVE_H
#define PG_TYPES_CURVE_H

#include "pg/runtime/rows.h"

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

/* Ends a row with the columns of pp_curve, for this one of the estimates of all corrections. */
void row_of_curve(Rows *rows, const CurvePlan *plan, const double *estimates, const double *theo,
                  size_t i);

/* The whole of a function that estimates a curve, or its hazard rate, for the argument `pattern`.
 */
Datum return_estimates(Call *call, CurveRequest *request, bool as_hazard);
Datum return_curves(Call *call, const Statistic *statistic);

#endif
