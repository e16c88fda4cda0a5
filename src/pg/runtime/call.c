#include "pg/runtime/call.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "funcapi.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

#include "core/geometry/shape.h"
#include "pg/runtime/job_context.h"
#include "pg/runtime/settings.h"

/* ---- Running, and raising ---- */

static void
raise_message(int level, int sqlstate, const Message *message)
{
    const char *text = server_from_utf8(message->text);
    const char *hint = server_from_utf8(message->hint);

    ereport(level, errcode(sqlstate), errmsg_internal("%s", text),
            hint[0] != '\0' ? errhint("%s", hint) : 0);
}

Datum
call_run(FunctionCallInfo fcinfo, CallBody body)
{
    Job *job = palloc(sizeof *job);
    Call call = {.fcinfo = fcinfo, .job = job};
    volatile Datum result = 0;

    begin_server_job(job);

    MemoryContext context = job_context_create(CurrentMemoryContext, job);

    PG_TRY();
    {
        result = body(&call);
    }
    PG_FINALLY();
    {
        MemoryContextDelete(context);
    }
    PG_END_TRY();

    CHECK_FOR_INTERRUPTS();
    for (int i = 0; i < job->warning_count; i++)
        raise_message(WARNING, ERRCODE_WARNING, &job->warnings[i]);
    pfree(job);
    return result;
}

static int
sqlstate_of(Status status)
{
    switch (status)
    {
        case STATUS_INVALID_ARGUMENT:
            return ERRCODE_INVALID_PARAMETER_VALUE;
        case STATUS_SYNTAX_ERROR:
            return ERRCODE_SYNTAX_ERROR;
        case STATUS_UNKNOWN_NAME:
            return ERRCODE_UNDEFINED_OBJECT;
        case STATUS_DAMAGED_VALUE:
            return ERRCODE_INVALID_BINARY_REPRESENTATION;
        case STATUS_UNSUPPORTED:
            return ERRCODE_FEATURE_NOT_SUPPORTED;
        case STATUS_LIMIT_EXCEEDED:
            return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
        case STATUS_OUT_OF_MEMORY:
            return ERRCODE_OUT_OF_MEMORY;
        case STATUS_CANCELLED:
            return ERRCODE_QUERY_CANCELED;
        case STATUS_SUCCESS:
            break;
    }
    return ERRCODE_INTERNAL_ERROR;
}

void
call_raise(Call *call, Status status)
{
    /* If the job was stopped, PostgreSQL knows why: a timeout, a user's request, a shutdown. */
    CHECK_FOR_INTERRUPTS();
    raise_message(ERROR, sqlstate_of(status), &call->job->error);
    pg_unreachable();
}

MemoryContext
aggregate_context(FunctionCallInfo fcinfo)
{
    MemoryContext context;

    if (!AggCheckCallContext(fcinfo, &context))
        elog(ERROR, "aggregate function called in non-aggregate context");
    return context;
}

void *
aggregate_state(Call *call)
{
    (void) aggregate_context(call->fcinfo);
    return DatumGetPointer(call->fcinfo->args[0].value);
}

Datum
return_null(Call *call)
{
    call->fcinfo->isnull = true;
    return (Datum) 0;
}

Datum
float_or_null(Call *call, double value)
{
    return isfinite(value) ? Float8GetDatum(value) : return_null(call);
}

/* ---- Text. A SQL_ASCII database has no encoding, so its bytes pass unchanged. ---- */

char *
utf8_from_server(const char *string)
{
    if (GetDatabaseEncoding() == PG_SQL_ASCII)
        return unconstify(char *, string);
    return pg_server_to_any(string, (int) strlen(string), PG_UTF8);
}

char *
server_from_utf8(const char *string)
{
    if (GetDatabaseEncoding() == PG_SQL_ASCII)
        return unconstify(char *, string);
    return pg_any_to_server(string, (int) strlen(string), PG_UTF8);
}

/* ---- Arguments ---- */

static int
find_argument(Call *call, const char *name)
{
    if (call->argument_names == NULL)
    {
        Oid function = call->fcinfo->flinfo->fn_oid;
        HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
        Oid *types;
        char *modes;

        if (!HeapTupleIsValid(tuple))
            elog(ERROR, "cache lookup failed for function %u", function);
        get_func_arg_info(tuple, &types, &call->argument_names, &modes);
        ReleaseSysCache(tuple);
    }
    for (int i = 0; call->argument_names != NULL && i < call->fcinfo->nargs; i++)
        if (strcmp(call->argument_names[i], name) == 0)
            return i;
    return -1;
}

static int
position_of(Call *call, const char *name)
{
    int position = find_argument(call, name);

    if (position < 0)
        elog(ERROR, "%s has no argument \"%s\"", get_func_name(call->fcinfo->flinfo->fn_oid), name);
    return position;
}

bool
arg_declared(Call *call, const char *name)
{
    return find_argument(call, name) >= 0;
}

bool
arg_given(Call *call, const char *name)
{
    return !call->fcinfo->args[position_of(call, name)].isnull;
}

Datum
arg_datum(Call *call, const char *name)
{
    return call->fcinfo->args[position_of(call, name)].value;
}

void
arg_require(Call *call, const char *name)
{
    if (!arg_given(call, name))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("%s must not be NULL", name));
}

bool
arg_bool(Call *call, const char *name, bool fallback)
{
    return arg_given(call, name) ? DatumGetBool(arg_datum(call, name)) : fallback;
}

void
check_finite(const char *name, double value)
{
    if (!isfinite(value))
        raise_invalid(errmsg("%s must be finite, not %s", name, float8out_internal(value)));
}

double
arg_finite(Call *call, const char *name, double fallback)
{
    if (!arg_given(call, name))
        return fallback;

    double value = DatumGetFloat8(arg_datum(call, name));

    check_finite(name, value);
    return value;
}

double
arg_positive(Call *call, const char *name, double fallback)
{
    double value = arg_finite(call, name, fallback);

    if (arg_given(call, name) && value <= 0)
        raise_invalid(errmsg("%s must be greater than 0, not %s", name, float8out_internal(value)));
    return value;
}

double
arg_length(Call *call, const char *name)
{
    arg_require(call, name);

    double value = arg_positive(call, name, NAN);

    if (value > MAX_COORDINATE || value < 1 / MAX_COORDINATE)
        raise_invalid(errmsg("%s must be between %g and %g, not %s", name, 1 / MAX_COORDINATE,
                             MAX_COORDINATE, float8out_internal(value)));
    return value;
}

double
arg_rate(Call *call, const char *name)
{
    arg_require(call, name);

    double value = arg_finite(call, name, NAN);

    if (value < 0)
        raise_invalid(errmsg("%s must be at least 0, not %s", name, float8out_internal(value)));
    return value;
}

double
arg_probability(Call *call, const char *name)
{
    arg_require(call, name);

    double value = arg_finite(call, name, NAN);

    if (value < 0 || value > 1)
        raise_invalid(
            errmsg("%s must be between 0 and 1, not %s", name, float8out_internal(value)));
    return value;
}

int64
arg_integer(Call *call, const char *name, int64 least, int64 limit, int64 fallback)
{
    if (!arg_given(call, name))
        return fallback;

    Oid *types;
    int count;

    get_func_signature(call->fcinfo->flinfo->fn_oid, &types, &count);

    Datum datum = arg_datum(call, name);
    int64 value =
        types[position_of(call, name)] == INT8OID ? DatumGetInt64(datum) : DatumGetInt32(datum);

    if (value < least || value > limit)
        ereport(ERROR,
                errcode(value < least ? ERRCODE_INVALID_PARAMETER_VALUE
                                      : ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s must be between %lld and %lld, not %lld", name, (long long) least,
                       (long long) limit, (long long) value));
    return value;
}

const char *
arg_text(Call *call, const char *name, const char *fallback)
{
    if (!arg_given(call, name))
        return fallback;
    return utf8_from_server(TextDatumGetCString(arg_datum(call, name)));
}

int
arg_word(Call *call, const char *name, const Word *words, int fallback)
{
    const char *word = arg_text(call, name, NULL);
    int value = fallback;

    if (word != NULL)
        call_check(call, word_find(call->job, name, word, strlen(word), words, &value));
    return value;
}

Random
arg_random(Call *call, const char *purpose)
{
    if (arg_given(call, "seed"))
        return random_stream((uint64) DatumGetInt64(arg_datum(call, "seed")), purpose);
    return random_stream((uint64) ldexp(DatumGetFloat8(DirectFunctionCall1(drandom, 0)), 53),
                         purpose);
}

Elements
arg_elements(Call *call, const char *name)
{
    Elements elements = {0};

    if (!arg_given(call, name))
        return elements;

    ArrayType *array = DatumGetArrayTypeP(arg_datum(call, name));
    int16 length;
    bool by_value;
    char alignment;
    int count;

    get_typlenbyvalalign(ARR_ELEMTYPE(array), &length, &by_value, &alignment);
    deconstruct_array(array, ARR_ELEMTYPE(array), length, by_value, alignment, &elements.values,
                      &elements.nulls, &count);
    elements.count = count;
    return elements;
}

double *
arg_floats(Call *call, const char *name, bool allow_nulls, size_t *count)
{
    Elements elements = arg_elements(call, name);
    double *values = arg_given(call, name) ? palloc(elements.count * sizeof *values) : NULL;

    for (*count = 0; values != NULL && *count < elements.count; ++*count)
    {
        bool is_null = elements.nulls[*count];

        if (is_null && !allow_nulls)
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("%s must not contain NULL", name));
        values[*count] = is_null ? NAN : DatumGetFloat8(elements.values[*count]);
        if (!is_null)
            check_finite(name, values[*count]);
    }
    return values;
}

const char **
arg_texts(Call *call, const char *name, size_t *count)
{
    Elements elements = arg_elements(call, name);
    const char **texts = arg_given(call, name) ? palloc0(elements.count * sizeof *texts) : NULL;

    for (*count = 0; texts != NULL && *count < elements.count; ++*count)
    {
        CHECK_FOR_INTERRUPTS();
        if (!elements.nulls[*count])
            texts[*count] = utf8_from_server(TextDatumGetCString(elements.values[*count]));
    }
    return texts;
}
