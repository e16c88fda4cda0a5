/* pp_envelope_agg: the bands of curves that the user computes in SQL. */
#include "pg/call.h"

#include <math.h>

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "core/inference/curve_values.h"
#include "pg/settings.h"

/* The positions of the transition function's arguments. */
enum
{
    ARG_STATE,
    ARG_SIM,
    ARG_R,
    ARG_VALUE,
    ARG_KIND,
    ARG_ALPHA
};

typedef struct BandRows
{
    char *kind;   /* NULL for the default */
    double alpha; /* NaN for the default */
    size_t count, capacity;
    CurveValue *values;
} BandRows;

static bool
is_given(FunctionCallInfo fcinfo, int position)
{
    return position < PG_NARGS() && !PG_ARGISNULL(position);
}

static double
finite_or_nan(FunctionCallInfo fcinfo, int position, const char *name)
{
    if (!is_given(fcinfo, position))
        return NAN;
    check_finite(name, PG_GETARG_FLOAT8(position));
    return PG_GETARG_FLOAT8(position);
}

static BandRows *
rows_of_group(FunctionCallInfo fcinfo)
{
    char *kind = is_given(fcinfo, ARG_KIND) ? TextDatumGetCString(PG_GETARG_DATUM(ARG_KIND)) : NULL;
    double alpha = finite_or_nan(fcinfo, ARG_ALPHA, "alpha");
    MemoryContext context = aggregate_context(fcinfo);
    BandRows *rows;

    if (PG_ARGISNULL(ARG_STATE))
    {
        rows = MemoryContextAlloc(context, sizeof *rows);
        *rows = (BandRows){kind != NULL ? MemoryContextStrdup(context, kind) : NULL, alpha, 0, 64,
                           MemoryContextAlloc(context, 64 * sizeof(CurveValue))};
        return rows;
    }
    rows = (BandRows *) PG_GETARG_POINTER(ARG_STATE);
    if (strcmp(kind != NULL ? kind : "", rows->kind != NULL ? rows->kind : "") != 0 ||
        (alpha != rows->alpha && !(isnan(alpha) && isnan(rows->alpha))))
        raise_invalid(errmsg("kind and alpha must be the same in all rows of one envelope"));
    return rows;
}

FMGR_FUNCTION(pp_envelope_add)
{
    BandRows *rows = rows_of_group(fcinfo);

    if (PG_ARGISNULL(ARG_SIM) || PG_ARGISNULL(ARG_R))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("%s must not be NULL", PG_ARGISNULL(ARG_SIM) ? "sim" : "r"));
    if (PG_GETARG_INT32(ARG_SIM) < 0)
        raise_invalid(errmsg("sim must be 0 or greater, not %d", PG_GETARG_INT32(ARG_SIM)));
    if (rows->count == rows->capacity)
    {
        rows->capacity *= 2;
        if (rows->capacity * sizeof(CurveValue) > max_memory_bytes())
            ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                    errmsg("an envelope of over %zu rows exceeds pointpattern.max_memory",
                           rows->count));
        rows->values = repalloc_huge(rows->values, rows->capacity * sizeof(CurveValue));
    }
    rows->values[rows->count++] =
        (CurveValue){(uint32) PG_GETARG_INT32(ARG_SIM), finite_or_nan(fcinfo, ARG_R, "r") + 0.0,
                     finite_or_nan(fcinfo, ARG_VALUE, "value")};
    PG_RETURN_POINTER(rows);
}

static Datum
band_array(Oid element_type, const CurveSet *set, const Band *band)
{
    TupleDesc descriptor = lookup_rowtype_tupdesc_copy(element_type, -1);
    Datum *values = palloc0(descriptor->natts * sizeof *values);
    bool *nulls = palloc(descriptor->natts * sizeof *nulls);
    ArrayBuildState *array = initArrayResult(element_type, CurrentMemoryContext, false);

    for (size_t k = 0; k < set->count; k++)
    {
        double columns[BAND_COLUMNS];

        CHECK_FOR_INTERRUPTS();
        band_row(set, NULL, band, k, columns);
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

SQL_FUNCTION(pp_envelope_finish)
{
    const BandRows *rows = (BandRows *) DatumGetPointer(call->fcinfo->args[ARG_STATE].value);
    const char *word = rows->kind != NULL ? utf8_from_server(rows->kind) : "pointwise";
    CurveSet set;
    Band band;
    int kind;

    call_check(call, word_find(call->job, "kind", word, strlen(word), band_kind_words, &kind));
    call_check(call, curve_set_of_values(call->job, rows->values, rows->count, &set));
    call_check(call, band_check_level(call->job, kind, rows->alpha, set.nsim));
    curve_set_drop_undefined(call->job, &set);
    call_check(call, band_compute(call->job, &set, kind, rows->alpha, &band));
    return band_array(get_element_type(get_func_rettype(call->fcinfo->flinfo->fn_oid)), &set,
                      &band);
}
