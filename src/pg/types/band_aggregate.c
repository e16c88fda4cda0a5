#include "pg/types/band_aggregate.h"

#include <math.h>

#include "access/htup_details.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "pg/runtime/settings.h"

#define FIRST_CAPACITY 64

double
finite_or_nan(NullableDatum value, const char *name)
{
    if (value.isnull)
        return NAN;
    check_finite(name, DatumGetFloat8(value.value));
    return DatumGetFloat8(value.value);
}

void *
keep_row(FunctionCallInfo fcinfo, KeptRows *rows, size_t size, const char *what)
{
    if (rows->values == NULL)
    {
        rows->capacity = FIRST_CAPACITY;
        rows->values = MemoryContextAlloc(aggregate_context(fcinfo), rows->capacity * size);
    }
    if (rows->count == rows->capacity)
    {
        rows->capacity *= 2;
        if (rows->capacity * size > max_memory_bytes())
            ereport(
                ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s of over %zu rows exceeds pointpattern.max_memory", what, rows->count));
        rows->values = repalloc_huge(rows->values, rows->capacity * size);
    }
    return (char *) rows->values + size * rows->count++;
}

Datum
return_band_array(Call *call, const BandRow *rows, size_t count)
{
    Oid element_type = get_element_type(get_func_rettype(call->fcinfo->flinfo->fn_oid));
    TupleDesc descriptor = lookup_rowtype_tupdesc_copy(element_type, -1);
    Datum *values = palloc0(descriptor->natts * sizeof *values);
    bool *nulls = palloc(descriptor->natts * sizeof *nulls);
    ArrayBuildState *array = initArrayResult(element_type, CurrentMemoryContext, false);

    for (size_t k = 0; k < count; k++)
    {
        const double *columns = rows[k].columns;

        CHECK_FOR_INTERRUPTS();
        for (int i = 0; i < descriptor->natts; i++)
        {
            nulls[i] = i >= BAND_COLUMNS || !isfinite(columns[i]);
            values[i] = Float8GetDatum(nulls[i] ? 0 : columns[i]);
        }
        accumArrayResult(array, HeapTupleGetDatum(heap_form_tuple(descriptor, values, nulls)),
                         false, element_type, CurrentMemoryContext);
    }
    return makeArrayResult(array, CurrentMemoryContext);
}
