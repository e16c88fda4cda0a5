/* What the functions of all models need for those with an interaction. */
#ifndef PG_FUNCTIONS_GIBBS_MODEL_H
#define PG_FUNCTIONS_GIBBS_MODEL_H

#include "pg/runtime/call.h"

#include "core/model/gibbs/gibbs.h"

/* From `interaction`, `method` and `seed`; NULL without an interaction. */
const Gibbs *arg_gibbs(Call *call);

Datum return_gibbs_parameters(Call *call, const Model *model);

#endif
