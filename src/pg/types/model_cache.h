/* Models for functions that are called once for each row. */
#ifndef PG_TYPES_MODEL_CACHE_H
#define PG_TYPES_MODEL_CACHE_H

#include "pg/types/model.h"

/* As arg_model, ready to predict its intensity. One that this call site met lately is reused. */
const Model *arg_cached_model(Call *call, const char *name);

#endif
