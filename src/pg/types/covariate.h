/* Covariates as arguments. */
#ifndef PG_TYPES_COVARIATE_H
#define PG_TYPES_COVARIATE_H

#include "pg/runtime/call.h"

#include "core/model/model.h"

/* A pp_covariate[], on the plane of the pattern's region; none for NULL. */
Covariates arg_covariates(Call *call, const char *name, const Region *region);

/*
 * The argument `covariate`, at this position: a pp_covariate, or the name of a coordinate or of one
 * of the model's covariates. The model may be NULL.
 */
const Covariate *arg_numeric_covariate(Call *call, int position, const Model *model,
                                       const Region *region);

/* The slower checks, for a covariate that comes from outside. */
void verify_covariate(Call *call, const Covariate *covariate);

#endif
