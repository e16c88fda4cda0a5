/* The arguments that all summary functions take. */
#ifndef PG_CURVES_H
#define PG_CURVES_H

#include "pg/call.h"

#include "core/summary/curve.h"

CurveRequest arg_curve_request(Call *call, const Statistic *statistic);

/* The same for the summary function that the argument `statistic` names. */
CurveRequest arg_statistic_request(Call *call, const char *fallback);

#endif
