/* pp_id and pp_time, which exist only for their casts. sql/09_patterns_arguments.sql says why. */
#include "pg/types/argument_types.h"

#include "utils/builtins.h"
#include "utils/numeric.h"

#include "pg/types/point_rows.h"

FMGR_FUNCTION(pp_id_in)
{
    return int8in(fcinfo);
}

FMGR_FUNCTION(pp_id_out)
{
    return int8out(fcinfo);
}

FMGR_FUNCTION(pp_time_in)
{
    return DirectFunctionCall3(timestamp_in, PG_GETARG_DATUM(0), ObjectIdGetDatum(InvalidOid),
                               Int32GetDatum(-1));
}

FMGR_FUNCTION(pp_time_out)
{
    return timestamp_out(fcinfo);
}

FMGR_FUNCTION(pp_time_of)
{
    return date_timestamp(fcinfo);
}

#define ID_HINT                                                                                    \
    "Leave the id out, and join results back by their geom. Or number the rows in a "              \
    "subquery, with row_number() OVER (ORDER BY key)."

static int
compare_with(Datum number, int64 integer)
{
    return DatumGetInt32(
        DirectFunctionCall2(numeric_cmp, number, NumericGetDatum(int64_to_numeric(integer))));
}

int64
id_from_numeric(Datum number)
{
    bool fits = compare_with(number, PG_INT64_MIN) >= 0 && compare_with(number, PG_INT64_MAX) <= 0;
    int64 id = fits ? DatumGetInt64(DirectFunctionCall1(numeric_int8, number)) : 0;

    if (!fits || compare_with(number, id) != 0)
        raise_invalid(errmsg("a point's id must be a whole number that fits a bigint, not %s",
                             DatumGetCString(DirectFunctionCall1(numeric_out, number))),
                      errhint(ID_HINT));
    return id;
}

FMGR_FUNCTION(pp_id_of_numeric)
{
    PG_RETURN_INT64(id_from_numeric(PG_GETARG_DATUM(0)));
}

FMGR_FUNCTION(pp_id_refuse)
{
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("a point's id must be a whole number, not of type %s",
                   format_type_be(declared_type(fcinfo, 0))),
            errhint(ID_HINT " Text that spells a number can be cast to bigint."));
}
