/* Covariance models as arguments and results. */
#ifndef PG_TYPES_COVARIANCE_H
#define PG_TYPES_COVARIANCE_H

#include "pg/runtime/call.h"

#include "core/surface/covariance.h"

/* NULL for NULL. */
const Covariance *arg_covariance(Call *call, const char *name);

const Covariance *covariance_from_datum(Call *call, Datum value);
Datum covariance_datum(const Covariance *covariance);

#endif
