#include "pg/runtime/rows.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/tuplestore.h"

/* PostgreSQL keeps a function's rows in a temporary file, of which these fill some gigabytes. */
#define MAX_RESULT_ROWS 50000000

struct Rows
{
    Tuplestorestate *store;
    TupleDesc descriptor;
    MemoryContext caller_context;
    MemoryContext row_context;
    void *writer_state;
    int column;
    Datum *values;
    bool *nulls;
};

void
check_row_count(double count, const char *hint)
{
    if (count > MAX_RESULT_ROWS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the result would exceed the limit of %d rows", MAX_RESULT_ROWS),
                errhint("%s", hint));
}

Rows *
rows_begin(Call *call)
{
    ReturnSetInfo *result = (ReturnSetInfo *) call->fcinfo->resultinfo;
    Rows *rows = palloc0(sizeof *rows);

    if (result == NULL || !IsA(result, ReturnSetInfo) || !(result->allowedModes & SFRM_Materialize))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("set-valued function called in context that cannot accept a set"));

    rows->caller_context = MemoryContextSwitchTo(result->econtext->ecxt_per_query_memory);
    if (get_call_result_type(call->fcinfo, NULL, &rows->descriptor) != TYPEFUNC_COMPOSITE)
        elog(ERROR, "return type must be a row type");
    rows->store =
        tuplestore_begin_heap(result->allowedModes & SFRM_Materialize_Random, false, work_mem);
    result->returnMode = SFRM_Materialize;
    result->setResult = rows->store;
    result->setDesc = rows->descriptor;
    MemoryContextSwitchTo(rows->caller_context);

    rows->values = palloc0(rows->descriptor->natts * sizeof *rows->values);
    rows->nulls = palloc(rows->descriptor->natts * sizeof *rows->nulls);
    rows->row_context =
        AllocSetContextCreate(CurrentMemoryContext, "pointpattern row", ALLOCSET_DEFAULT_SIZES);
    MemoryContextSwitchTo(rows->row_context);
    return rows;
}

void
row_end(Rows *rows)
{
    CHECK_FOR_INTERRUPTS();
    while (rows->column < rows->descriptor->natts)
        row_null(rows);
    tuplestore_putvalues(rows->store, rows->descriptor, rows->values, rows->nulls);
    rows->column = 0;
    MemoryContextReset(rows->row_context);
}

Datum
rows_end(Rows *rows)
{
    MemoryContextSwitchTo(rows->caller_context);
    MemoryContextDelete(rows->row_context);
    return (Datum) 0;
}

Datum
return_no_rows(Call *call)
{
    return rows_end(rows_begin(call));
}

static void
put_column(Rows *rows, Datum value, bool is_null)
{
    if (rows->column == rows->descriptor->natts)
        return;
    rows->values[rows->column] = value;
    rows->nulls[rows->column++] = is_null;
}

void
row_null(Rows *rows)
{
    put_column(rows, (Datum) 0, true);
}

void
row_datum(Rows *rows, Datum value)
{
    put_column(rows, value, false);
}

void
row_bool(Rows *rows, bool value)
{
    row_datum(rows, BoolGetDatum(value));
}

void
row_integer(Rows *rows, int64 value)
{
    bool is_int = rows->column < rows->descriptor->natts &&
                  TupleDescAttr(rows->descriptor, rows->column)->atttypid == INT4OID;

    row_datum(rows, is_int ? Int32GetDatum((int32) value) : Int64GetDatum(value));
}

void
row_float(Rows *rows, double value)
{
    put_column(rows, Float8GetDatum(value), !isfinite(value));
}

void
row_text(Rows *rows, const char *string)
{
    if (string == NULL)
        row_null(rows);
    else
        row_datum(rows, CStringGetTextDatum(server_from_utf8(string)));
}

void *
rows_writer_state(Rows *rows, void *(*create)(void) )
{
    if (rows->writer_state == NULL)
    {
        MemoryContextSwitchTo(rows->caller_context);
        rows->writer_state = create();
        MemoryContextSwitchTo(rows->row_context);
    }
    return rows->writer_state;
}
