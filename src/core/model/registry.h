/* All the kinds of model. */
#ifndef CORE_MODEL_REGISTRY_H
#define CORE_MODEL_REGISTRY_H

#include "core/model/kind.h"

/* It ends with NULL. */
extern const ModelKind *const model_kinds[];

/* The kind that has a family with this stored code, or NULL. */
const ModelKind *model_kind_of_code(int code);

#endif
