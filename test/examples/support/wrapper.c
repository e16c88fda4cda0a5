/*
 * Runs an aggregate inside another, as Citus does on a worker: the arguments come as one row, and
 * the transition function gets a new FmgrInfo, without an expression, for each.
 */
#include "postgres.h"

#include "catalog/pg_aggregate.h"
#include "executor/executor.h"
#include "fmgr.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

PG_MODULE_MAGIC;

typedef struct Wrapped
{
    Oid transition, final;
    NullableDatum state;
} Wrapped;

static NullableDatum
invoke(FunctionCallInfo outer, Oid function, NullableDatum state, HeapTupleHeader row)
{
    LOCAL_FCINFO(inner, FUNC_MAX_ARGS);
    FmgrInfo info;

    fmgr_info(function, &info);
    InitFunctionCallInfoData(*inner, &info, info.fn_nargs, InvalidOid, outer->context, NULL);
    inner->args[0] = state;
    for (AttrNumber i = 1; i < info.fn_nargs; i++)
        inner->args[i].value = GetAttributeByNum(row, i, &inner->args[i].isnull);

    Datum result = FunctionCallInvoke(inner);

    return (NullableDatum){result, inner->isnull};
}

static Wrapped *
begin(FunctionCallInfo fcinfo)
{
    HeapTuple tuple = SearchSysCache1(AGGFNOID, PG_GETARG_DATUM(1));
    Form_pg_aggregate aggregate = (Form_pg_aggregate) GETSTRUCT(tuple);
    MemoryContext context;

    (void) AggCheckCallContext(fcinfo, &context);

    Wrapped *wrapped = MemoryContextAlloc(context, sizeof *wrapped);

    *wrapped = (Wrapped){aggregate->aggtransfn, aggregate->aggfinalfn, {.isnull = true}};
    ReleaseSysCache(tuple);
    return wrapped;
}

PG_FUNCTION_INFO_V1(wrapper_add);
Datum
wrapper_add(PG_FUNCTION_ARGS)
{
    Wrapped *wrapped = PG_ARGISNULL(0) ? begin(fcinfo) : (Wrapped *) PG_GETARG_POINTER(0);

    wrapped->state =
        invoke(fcinfo, wrapped->transition, wrapped->state, PG_GETARG_HEAPTUPLEHEADER(2));
    PG_RETURN_POINTER(wrapped);
}

PG_FUNCTION_INFO_V1(wrapper_finish);
Datum
wrapper_finish(PG_FUNCTION_ARGS)
{
    const Wrapped *wrapped = (Wrapped *) PG_GETARG_POINTER(0);

    return invoke(fcinfo, wrapped->final, wrapped->state, NULL).value;
}
