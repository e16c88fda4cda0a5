/* A pattern's named columns: choosing among them, changing types and places, and listing them. */
#include "pg/types/pattern.h"

#include "catalog/pg_type.h"
#include "common/shortest_dec.h"
#include "utils/builtins.h"
#include "utils/json.h"
#include "utils/jsonb.h"
#include "utils/timestamp.h"

#include "core/checks/lookalikes.h"
#include "core/pattern/roles.h"
#include "core/pattern/transform.h"
#include "pg/postgis/overlay.h"
#include "pg/postgis/polygons.h"
#include "pg/postgis/postgis.h"
#include "pg/types/spatial.h"
#include "pg/types/times.h"

SQL_FUNCTION(pp_use)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern"), *used;
    RoleChoice choice = {.type = arg_text(call, "type", NULL),
                         .mark = arg_text(call, "mark", NULL),
                         .time = arg_text(call, "at", NULL)};

    if (pattern == NULL)
        return return_null(call);
    if (arg_given(call, "period"))
        choice.period = period_from_range(TSTZRANGEOID, arg_datum(call, "period"));
    call_check(call, pattern_use(call->job, pattern, &choice, &used));
    if (used == NULL)
        return return_null(call);
    if (choice.type != NULL)
        call_check(call, warn_of_lookalikes(call->job, &used->labels));
    return return_pattern(used);
}

SQL_FUNCTION(pp_recode)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    size_t type_count, label_count;
    const char **types = arg_texts(call, "types", &type_count);
    const char **labels = arg_texts(call, "labels", &label_count);
    Pattern recoded;

    if (pattern == NULL)
        return return_null(call);
    arg_require(call, "types");
    arg_require(call, "labels");
    if (type_count != label_count)
        raise_invalid(errmsg("types has %zu elements, but labels has %zu", type_count, label_count),
                      errhint("To merge types, repeat their new label."));
    call_check(call, pattern_recode(call->job, pattern, types, labels, type_count, &recoded));
    call_check(call, warn_of_lookalikes(call->job, &recoded.labels));
    return return_pattern(&recoded);
}

/* Rounding can push a ring that touches another across it. */
static const Region *
transformed_region(Call *call, const Pattern *pattern, Similarity change)
{
    Shape polygons;

    call_check(call, transform_region(call->job, pattern, change, &polygons));
    if (shape_area(&polygons) > 0 && !polygons_are_valid(&polygons))
        polygons = shape_from_geometry(call, polygon_repair(geometry_from_shape(&polygons)));
    call_check(call, shape_check_polygons(call->job, &polygons, "the new region"));
    polygons = storable_polygons(call, &polygons, "the new region");
    return region_from_shape(call, &polygons);
}

SQL_FUNCTION(pp_transform)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    double angle = arg_finite(call, "angle", 0);
    Similarity change = similarity_of(arg_positive(call, "scale", 1), angle,
                                      arg_finite(call, "dx", 0), arg_finite(call, "dy", 0));
    Pattern result;

    if (pattern == NULL)
        return return_null(call);
    if (fabs(angle) > 2 * M_PI && angle == round(angle))
        job_warn(call->job, "For degrees, write angle => radians(degrees).",
                 "an angle of %g radians is more than a whole turn", angle);
    call_check(call, pattern_transform(call->job, pattern, change,
                                       transformed_region(call, pattern, change), &result));
    return return_pattern(&result);
}

SQL_FUNCTION(pp_columns)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    PointColumn room[ROLE_COUNT];

    if (pattern == NULL)
        return return_no_rows(call);

    ColumnTable table = points_table(&pattern->points, &pattern->labels, room);
    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < table.count; i++)
    {
        row_text(rows, table.columns[i].name);
        row_text(rows, column_kind_name(table.columns[i].kind));
        row_integer(rows, (int64) column_count_missing(&table.columns[i], pattern->points.count));
        row_end(rows);
    }
    return rows_end(rows);
}

static JsonbValue
json_string(char *string)
{
    return (JsonbValue){jbvString, .val.string = {(int) strlen(string), string}};
}

/* Through its shortest digits, as to_jsonb does: the cast to numeric keeps only 15. */
static Numeric
numeric_of_double(double number)
{
    char digits[DOUBLE_SHORTEST_DECIMAL_LEN];

    double_to_shortest_decimal_buf(number, digits);
    return DatumGetNumeric(DirectFunctionCall3(numeric_in, CStringGetDatum(digits),
                                               ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1)));
}

static JsonbValue
json_value(const PointColumn *column, size_t i)
{
    const int64_t *integers = column->values;
    const int utc = 0;

    if (column_lacks(column, i))
        return (JsonbValue){.type = jbvNull};
    switch (column->kind)
    {
        case COLUMN_OF_NUMBERS:
            return (JsonbValue){
                jbvNumeric, .val.numeric = numeric_of_double(((const double *) column->values)[i])};
        case COLUMN_OF_INTEGERS:
            return (JsonbValue){jbvNumeric, .val.numeric = int64_to_numeric(integers[i])};
        case COLUMN_OF_TIMES:
            return json_string(
                JsonEncodeDateTime(NULL, TimestampTzGetDatum(integers[i]), TIMESTAMPTZOID, &utc));
        default:
            return json_string(
                server_from_utf8(column->labels.names[((const uint32_t *) column->values)[i]]));
    }
}

SQL_FUNCTION(pp_point_columns)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    PointColumn room[ROLE_COUNT];

    if (pattern == NULL)
        return return_no_rows(call);

    ColumnTable table = points_table(&pattern->points, &pattern->labels, room);
    JsonbValue *keys = palloc(table.count * sizeof *keys);

    for (size_t c = 0; c < table.count; c++)
        keys[c] = json_string(server_from_utf8(table.columns[c].name));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < pattern->points.count; i++)
    {
        JsonbParseState *object = NULL;

        pushJsonbValue(&object, WJB_BEGIN_OBJECT, NULL);
        for (size_t c = 0; c < table.count; c++)
        {
            JsonbValue value = json_value(&table.columns[c], i);

            pushJsonbValue(&object, WJB_KEY, &keys[c]);
            pushJsonbValue(&object, WJB_VALUE, &value);
        }
        row_integer(rows, pattern_id(pattern, i));
        row_datum(rows,
                  JsonbPGetDatum(JsonbValueToJsonb(pushJsonbValue(&object, WJB_END_OBJECT, NULL))));
        row_end(rows);
    }
    return rows_end(rows);
}
