/* Checking and cleaning a pattern. */
#include "pg/types/pattern.h"

#include "catalog/pg_type.h"
#include "utils/lsyscache.h"

#include "core/checks/check.h"
#include "core/pattern/lonlat_points.h"
#include "pg/postgis/postgis.h"

static TypedDatum
typed_float(double value)
{
    return (TypedDatum){FLOAT8OID, Float8GetDatum(value)};
}

static Datum
geometry_of_point(const Pattern *pattern, size_t i)
{
    double x, y;

    pattern_given_place(pattern, i, &x, &y);
    return points_are_3d(&pattern->points)
               ? POSTGIS_CALL("st_makepoint", typed_float(x), typed_float(y),
                              typed_float(pattern->points.z[i]))
               : POSTGIS_CALL("st_makepoint", typed_float(x), typed_float(y));
}

/* A point, or a multipoint if it has several places. */
static Datum
geometry_of_finding(const Pattern *pattern, const Finding *finding)
{
    Datum points[FINDING_MAX_PLACES], all = 0;

    for (size_t k = 0; k < finding->place_count; k++)
        all = points[k] = geometry_of_point(pattern, finding->points[k]);
    if (finding->place_count != 1)
        all = POSTGIS_CALL("st_collect", {get_array_type(geometry_type()),
                                          geometry_array(points, finding->place_count)});
    return POSTGIS_CALL("st_setsrid", typed_geometry(all),
                        {INT4OID, Int32GetDatum(pattern_srid(pattern))});
}

SQL_FUNCTION(pp_check)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    Findings findings;

    if (pattern == NULL)
        return return_no_rows(call);
    call_check(call, pattern_check(call->job, pattern, &findings));

    Rows *rows = rows_begin(call);

    for (const Finding *finding = findings.items; finding < findings.items + findings.count;
         finding++)
    {
        row_text(rows, finding->kind);
        row_integer(rows, (int64) finding->count);
        if (finding->place_count > 0)
            row_datum(rows, geometry_of_finding(pattern, finding));
        else
            row_null(rows);
        row_text(rows, finding->advice);
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_deduplicate)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    Pattern result;

    if (pattern == NULL)
        return return_null(call);
    call_check(call, pattern_deduplicate(call->job, pattern, &result));
    return return_pattern(&result);
}
