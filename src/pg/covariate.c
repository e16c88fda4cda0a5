/* The pp_covariate type. */
#include "pg/covariate.h"

#include "pg/spatial.h"
#include "pg/stored.h"

Covariates
arg_covariates(Call *call, const char *name, int32 srid)
{
    Elements elements = arg_elements(call, name);
    Covariate *covariates = palloc(elements.count * sizeof *covariates);

    for (size_t i = 0; i < elements.count; i++)
    {
        if (elements.nulls[i])
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("%s must not contain NULL", name));

        ByteReader reader = stored_reader(elements.values[i]);

        call_check(call, covariate_read(call->job, &reader, &covariates[i]));
        call_check(call, stored_check_end(call->job, &reader));
        check_same_srid(psprintf("the covariate \"%s\"", server_from_utf8(covariates[i].name)),
                        covariates[i].srid, "the pattern", srid);
    }
    return (Covariates){elements.count, covariates};
}

static void
check_external_covariate(Call *call, ByteReader *reader)
{
    Covariate covariate;

    call_check(call, covariate_read(call->job, reader, &covariate));
    (void) server_from_utf8(covariate.name); /* which checks the encoding */
}

STORED_TYPE_INPUT(pp_covariate, check_external_covariate)

static void
write_covariate(ByteWriter *writer, const void *covariate)
{
    covariate_write(writer, covariate);
}

SQL_FUNCTION(pp_raster_covariate)
{
    Covariate covariate;

    arg_require(call, "name");
    arg_require(call, "rast");

    int number = (int) arg_integer(call, "band", 1, PG_INT32_MAX, 1);
    RasterBand band = raster_band_from_datum(call, arg_datum(call, "rast"), number);

    call_check(call,
               covariate_of_raster(call->job, arg_text(call, "name", NULL), &band, &covariate));
    return stored_datum(write_covariate, &covariate);
}
