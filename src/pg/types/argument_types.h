/* The types through which the aggregates take other ids and times. */
#ifndef PG_TYPES_ARGUMENT_TYPES_H
#define PG_TYPES_ARGUMENT_TYPES_H

#include "pg/runtime/call.h"

/* Raises an error unless it is a whole number that fits. */
int64 id_from_numeric(Datum number);

#endif
