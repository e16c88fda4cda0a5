/* What the aggregates that turn rows of curves into a pp_band[] share. */
#ifndef PG_TYPES_BAND_AGGREGATE_H
#define PG_TYPES_BAND_AGGREGATE_H

#include "pg/runtime/call.h"

#include "core/envelope/bands.h"

/* NaN for NULL. Raises an error that names the value, unless it is finite. */
double finite_or_nan(NullableDatum value, const char *name);

/* Starts zeroed. */
typedef struct KeptRows
{
    size_t count, capacity;
    void *values;
} KeptRows;

/* Room for one more in the aggregate's memory. `what` names the result, with its article. */
void *keep_row(FunctionCallInfo fcinfo, KeptRows *rows, size_t size, const char *what);

Datum return_band_array(Call *call, const BandRow *rows, size_t count);

#endif
