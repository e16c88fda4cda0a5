/* The type pp_covariance_model and its constructor. */
#include "pg/types/covariance.h"

#include <math.h>

#include "pg/runtime/stored.h"

static void
write_covariance(ByteWriter *writer, const void *covariance)
{
    covariance_write(writer, covariance);
}

Datum
covariance_datum(const Covariance *covariance)
{
    return stored_datum(write_covariance, covariance);
}

const Covariance *
covariance_from_datum(Call *call, Datum value)
{
    Covariance *covariance = palloc(sizeof *covariance);
    ByteReader reader = stored_reader(value);

    call_check(call, covariance_read(call->job, &reader, covariance));
    return covariance;
}

const Covariance *
arg_covariance(Call *call, const char *name)
{
    return arg_given(call, name) ? covariance_from_datum(call, arg_datum(call, name)) : NULL;
}

SQL_FUNCTION(pp_covariance_model_in)
{
    const char *text = utf8_from_server(DatumGetCString(call->fcinfo->args[0].value));
    Covariance covariance;

    call_check(call, covariance_from_text(call->job, text, &covariance));
    return covariance_datum(&covariance);
}

SQL_FUNCTION(pp_covariance_model_out)
{
    const Covariance *covariance = covariance_from_datum(call, call->fcinfo->args[0].value);
    const char *text;

    call_check(call, covariance_to_text(call->job, covariance, &text));
    return CStringGetDatum(pstrdup(text));
}

static void
check_covariance(Call *call, ByteReader *reader)
{
    Covariance covariance;

    call_check(call, covariance_read(call->job, reader, &covariance));
}

SQL_FUNCTION(pp_covariance_model_recv)
{
    return stored_from_binary(call, check_covariance);
}

SQL_FUNCTION(pp_covariance)
{
    Covariance covariance;

    arg_require(call, "family");
    arg_require(call, "scale");
    covariance.correlation.family = arg_word(call, "family", all_correlation_words, 0);
    covariance.correlation.scale = arg_positive(call, "scale", NAN);
    covariance.correlation.smoothness = arg_finite(call, "smoothness", NAN);
    covariance.sill = arg_finite(call, "sill", NAN);
    covariance.nugget = arg_finite(call, "nugget", NAN);
    call_check(call, covariance_finish(call->job, &covariance));
    return covariance_datum(&covariance);
}
