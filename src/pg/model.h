/* Models as arguments. */
#ifndef PG_MODEL_H
#define PG_MODEL_H

#include "pg/call.h"

#include "core/model/model.h"

/* NULL for NULL. */
const Model *arg_model(Call *call, const char *name);

#endif
