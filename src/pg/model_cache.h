/* Models for functions that are called once for each row. */
#ifndef PG_MODEL_CACHE_H
#define PG_MODEL_CACHE_H

#include "pg/model.h"

/* As arg_model, but a model that this call site has met lately is not read again. */
const Model *arg_cached_model(Call *call, const char *name);

#endif
