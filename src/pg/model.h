/* Models as arguments. */
#ifndef PG_MODEL_H
#define PG_MODEL_H

#include "pg/call.h"

#include "core/model/model.h"

/* NULL for NULL. */
const Model *arg_model(Call *call, const char *name);

/* The model points into the reader's buffer. */
const Model *model_from_bytes(Call *call, ByteReader reader);

/* NULL for NULL. */
Datum return_model(Call *call, const Model *model);

/* Raises an error if the argument `type` is given. */
void check_no_type(Call *call);

#endif
