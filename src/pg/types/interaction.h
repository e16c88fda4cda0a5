/* Interactions as arguments and results. */
#ifndef PG_TYPES_INTERACTION_H
#define PG_TYPES_INTERACTION_H

#include "pg/runtime/call.h"

#include "core/interaction/interaction.h"

/* NULL for NULL. */
const Interaction *arg_interaction(Call *call, const char *name);

const Interaction *interaction_from_datum(Call *call, Datum value);

#endif
