/* pp_pool: the mean of the curves of replicated patterns. */
#include "pg/types/band_aggregate.h"

#include "executor/executor.h"
#include "utils/builtins.h"

#include "core/envelope/pool.h"

/* The columns of pp_curve. */
enum
{
    COLUMN_R,
    COLUMN_ESTIMATE,
    COLUMN_THEO,
    COLUMN_CORRECTION,
    COLUMN_COUNT
};

typedef struct Pool
{
    char *correction; /* NULL until a row names one */
    KeptRows kept;    /* of ReplicateValue */
} Pool;

static void
keep_correction(FunctionCallInfo fcinfo, Pool *pool, const char *correction)
{
    if (pool->correction == NULL)
        pool->correction = MemoryContextStrdup(aggregate_context(fcinfo), correction);
    else if (strcmp(correction, pool->correction) != 0)
        raise_invalid(errmsg("curves with the corrections '%s' and '%s' cannot be pooled",
                             pool->correction, correction),
                      errhint("Ask for one correction, or add GROUP BY correction."));
}

static Datum
add_row(FunctionCallInfo fcinfo, const NullableDatum *columns, int weight_position)
{
    Pool *pool = PG_ARGISNULL(0) ? MemoryContextAllocZero(aggregate_context(fcinfo), sizeof *pool)
                                 : (Pool *) PG_GETARG_POINTER(0);

    /* An outer join gives such a row where there is no curve. */
    if (columns[COLUMN_R].isnull)
        PG_RETURN_POINTER(pool);

    ReplicateValue value = {
        finite_or_nan(columns[COLUMN_R], "r") + 0.0,
        finite_or_nan(columns[COLUMN_ESTIMATE], "estimate"),
        finite_or_nan(columns[COLUMN_THEO], "theo"),
        weight_position < PG_NARGS() ? finite_or_nan(fcinfo->args[weight_position], "weight") : 1};

    if (value.weight < 0)
        raise_invalid(errmsg("weight must be 0 or greater, not %g", value.weight));
    if (!columns[COLUMN_CORRECTION].isnull)
        keep_correction(fcinfo, pool, TextDatumGetCString(columns[COLUMN_CORRECTION].value));
    *(ReplicateValue *) keep_row(fcinfo, &pool->kept, sizeof value, "a pool") = value;
    PG_RETURN_POINTER(pool);
}

FMGR_FUNCTION(pp_pool_add_curve)
{
    NullableDatum columns[COLUMN_COUNT] = {[COLUMN_R] = {.isnull = true}};

    for (int i = 0; i < COLUMN_COUNT && !PG_ARGISNULL(1); i++)
        columns[i].value = GetAttributeByNum(PG_GETARG_HEAPTUPLEHEADER(1), (AttrNumber) (i + 1),
                                             &columns[i].isnull);
    return add_row(fcinfo, columns, 2);
}

FMGR_FUNCTION(pp_pool_add_columns)
{
    return add_row(fcinfo, fcinfo->args + 1, 1 + COLUMN_COUNT);
}

SQL_FUNCTION(pp_pool_finish)
{
    const KeptRows *kept = &((Pool *) aggregate_state(call))->kept;
    BandRow *rows;
    size_t count;

    if (kept->count == 0)
        return return_null(call);
    call_check(call, pool_curves(call->job, kept->values, kept->count, &rows, &count));
    return return_band_array(call, rows, count);
}
