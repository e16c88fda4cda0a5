/* pp_envelope_agg: the bands of curves that the user computes in SQL. */
#include "pg/types/band_aggregate.h"

#include <math.h>

#include "utils/builtins.h"

#include "core/envelope/curve_values.h"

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

typedef struct EnvelopeRows
{
    char *kind;    /* NULL for the default */
    double alpha;  /* NaN for the default */
    KeptRows kept; /* of CurveValue */
} EnvelopeRows;

static bool
is_given(FunctionCallInfo fcinfo, int position)
{
    return position < PG_NARGS() && !PG_ARGISNULL(position);
}

static EnvelopeRows *
rows_of_group(FunctionCallInfo fcinfo)
{
    char *kind = is_given(fcinfo, ARG_KIND) ? TextDatumGetCString(PG_GETARG_DATUM(ARG_KIND)) : NULL;
    double alpha =
        is_given(fcinfo, ARG_ALPHA) ? finite_or_nan(fcinfo->args[ARG_ALPHA], "alpha") : NAN;
    MemoryContext context = aggregate_context(fcinfo);
    EnvelopeRows *rows;

    if (PG_ARGISNULL(ARG_STATE))
    {
        rows = MemoryContextAlloc(context, sizeof *rows);
        *rows =
            (EnvelopeRows){kind != NULL ? MemoryContextStrdup(context, kind) : NULL, alpha, {0}};
        return rows;
    }
    rows = (EnvelopeRows *) PG_GETARG_POINTER(ARG_STATE);
    if (strcmp(kind != NULL ? kind : "", rows->kind != NULL ? rows->kind : "") != 0 ||
        (alpha != rows->alpha && !(isnan(alpha) && isnan(rows->alpha))))
        raise_invalid(errmsg("kind and alpha must be the same in all rows of one envelope"));
    return rows;
}

FMGR_FUNCTION(pp_envelope_add)
{
    EnvelopeRows *rows = rows_of_group(fcinfo);

    if (PG_ARGISNULL(ARG_SIM) || PG_ARGISNULL(ARG_R))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("%s must not be NULL", PG_ARGISNULL(ARG_SIM) ? "sim" : "r"));
    if (PG_GETARG_INT32(ARG_SIM) < 0)
        raise_invalid(errmsg("sim must be 0 or greater, not %d", PG_GETARG_INT32(ARG_SIM)));
    *(CurveValue *) keep_row(fcinfo, &rows->kept, sizeof(CurveValue), "an envelope") = (CurveValue){
        (uint32) PG_GETARG_INT32(ARG_SIM), finite_or_nan(fcinfo->args[ARG_R], "r") + 0.0,
        finite_or_nan(fcinfo->args[ARG_VALUE], "value")};
    PG_RETURN_POINTER(rows);
}

SQL_FUNCTION(pp_envelope_finish)
{
    const EnvelopeRows *rows = aggregate_state(call);
    const char *word = rows->kind != NULL ? utf8_from_server(rows->kind) : "pointwise";
    CurveSet set;
    Band band;
    BandRow *table;
    int kind;

    call_check(call, word_find(call->job, "kind", word, strlen(word), band_kind_words, &kind));
    call_check(call, curve_set_of_values(call->job, rows->kept.values, rows->kept.count, &set));
    call_check(call, band_check_level(call->job, kind, rows->alpha, set.nsim));
    curve_set_drop_undefined(call->job, &set);
    call_check(call, band_compute(call->job, &set, kind, rows->alpha, &band));
    call_check(call, ALLOCATE(call->job, table, set.count));
    for (size_t k = 0; k < set.count; k++)
        band_row(&set, NULL, &band, k, table[k].columns);
    return return_band_array(call, table, set.count);
}
