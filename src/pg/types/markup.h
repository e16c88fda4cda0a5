/* Pictures as results. */
#ifndef PG_TYPES_MARKUP_H
#define PG_TYPES_MARKUP_H

#include "pg/runtime/call.h"

#include "core/plot/markup.h"

/* Raises the error, or returns the text that the call with this status wrote. */
Datum return_markup(Call *call, Status status, const Markup *out);

#endif
