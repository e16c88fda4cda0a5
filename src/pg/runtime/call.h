/*
 * One call of a SQL function: its arguments, its job, and the way from the core's errors to
 * PostgreSQL's. A function of the extension reads like this:
 *
 *     SQL_FUNCTION(pp_example)
 *     {
 *         const Pattern *pattern = arg_pattern(call, "pattern");
 *         double radius = arg_positive(call, "radius", NAN);
 *         ...
 *         call_check(call, example(call->job, pattern, radius, &result));
 *         return float_or_null(call, result);
 *     }
 *
 * However the function ends, the job's memory is freed. If it returns, its warnings are raised.
 *
 * Arguments are read by their SQL names, so that functions which take the same option in different
 * places share the code that reads it. Each reader gives its last argument for NULL.
 */
#ifndef PG_RUNTIME_CALL_H
#define PG_RUNTIME_CALL_H

#include "postgres.h"

#include "fmgr.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "core/base/random.h"
#include "core/base/words.h"

typedef struct Call
{
    FunctionCallInfo fcinfo;
    Job *job;
    char **argument_names; /* looked up on first use */
} Call;

typedef Datum (*CallBody)(Call *call);

Datum call_run(FunctionCallInfo fcinfo, CallBody body);

/* A function that needs no job. Only what is declared this way is visible outside the library. */
#define FMGR_FUNCTION(name)                                                                        \
    PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                                                      \
    PG_FUNCTION_INFO_V1(name);                                                                     \
    Datum name(PG_FUNCTION_ARGS)

#define SQL_FUNCTION(name)                                                                         \
    static Datum name##_body(Call *call);                                                          \
    FMGR_FUNCTION(name)                                                                            \
    {                                                                                              \
        return call_run(fcinfo, name##_body);                                                      \
    }                                                                                              \
    static Datum name##_body(Call *call)

/* Raises the job's error. */
__attribute__((noreturn)) void call_raise(Call *call, Status status);

static inline void
call_check(Call *call, Status status)
{
    if (status != STATUS_SUCCESS)
        call_raise(call, status);
}

/* An error in what the user passed. Its text is in the server's encoding. */
#define raise_invalid(...) ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), __VA_ARGS__)

/* Where an aggregate's state must live. */
MemoryContext aggregate_context(FunctionCallInfo fcinfo);

/* The argument of a final function, which only an aggregate may call. */
void *aggregate_state(Call *call);

/* ---- Results ---- */

Datum return_null(Call *call);
Datum float_or_null(Call *call, double value); /* NULL unless it is finite */

/* ---- Text. The core's is UTF-8. ---- */

char *utf8_from_server(const char *string);
char *server_from_utf8(const char *string);

/* ---- Arguments ---- */

/* Whether the SQL function has such an argument at all. The readers insist that it does. */
bool arg_declared(Call *call, const char *name);

bool arg_given(Call *call, const char *name); /* whether it is not NULL */
Datum arg_datum(Call *call, const char *name);

/* Raises an error if the argument is NULL. */
void arg_require(Call *call, const char *name);

bool arg_bool(Call *call, const char *name, bool fallback);
double arg_finite(Call *call, const char *name, double fallback);
double arg_positive(Call *call, const char *name, double fallback);

/* These must not be NULL. */
double arg_length(Call *call, const char *name);
double arg_rate(Call *call, const char *name);
double arg_probability(Call *call, const char *name);

/* Of type int or bigint. Below `least` it is invalid; above `limit` it exceeds a limit. */
int64 arg_integer(Call *call, const char *name, int64 least, int64 limit, int64 fallback);

const char *arg_text(Call *call, const char *name, const char *fallback); /* in UTF-8 */
int arg_word(Call *call, const char *name, const Word *words, int fallback);

/*
 * The stream for the argument `seed`, or for a seed drawn from random()'s own stream. The purpose,
 * usually the function's name, is part of what makes a seed repeat its result: never change it.
 */
Random arg_random(Call *call, const char *purpose);

typedef struct Elements
{
    size_t count;
    Datum *values;
    bool *nulls;
} Elements;

/* The elements of an array of any type; none for NULL. */
Elements arg_elements(Call *call, const char *name);

/* A float8[] of finite numbers; NULL for NULL. NULL elements become NaN if they are allowed. */
double *arg_floats(Call *call, const char *name, bool allow_nulls, size_t *count);

/* A text[] in UTF-8, with NULL for NULL elements; NULL for NULL. */
const char **arg_texts(Call *call, const char *name, size_t *count);

/* Raises an error that names the value, unless it is finite. */
void check_finite(const char *name, double value);

#endif
