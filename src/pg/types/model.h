/* Models as arguments and results. */
#ifndef PG_TYPES_MODEL_H
#define PG_TYPES_MODEL_H

#include "pg/runtime/call.h"

#include "core/model/model.h"

/* NULL for NULL. */
const Model *arg_model(Call *call, const char *name);

/* The argument `model`: NULL for NULL, and with a warning for a model without estimates. */
const Model *arg_model_with_residuals(Call *call);

/* The model points into the reader's buffer. */
const Model *model_from_bytes(Call *call, ByteReader reader);

/* NULL for NULL. */
Datum return_model(Call *call, const Model *model);

/* The model of the argument `type`, if that is given. NULL for NULL, and if it lacks that type. */
const Model *arg_model_type(Call *call, const Model *model);

#endif
