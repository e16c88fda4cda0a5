/* The functions that only make or unpack a pattern. */
#include "core/pattern/pattern_format.h"
#include "pg/postgis/postgis.h"
#include "pg/runtime/stored.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"
#include "pg/types/times.h"

static PatternHead
arg_pattern_head(Call *call)
{
    ByteReader reader = stored_reader_of_start(arg_datum(call, "pattern"), PATTERN_HEAD_BYTES);
    PatternHead head;

    call_check(call, pattern_read_head(call->job, &reader, &head));
    return head;
}

SQL_FUNCTION(pp_count)
{
    return Int64GetDatum((int64) arg_pattern_head(call).count);
}

SQL_FUNCTION(pp_region)
{
    PatternHead head = arg_pattern_head(call);

    if (pattern_head_is_3d(&head))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("pp_region needs a planar pattern, not a three-dimensional one"),
                errhint("pp_box gives its box."));
    return stored_outline(call, arg_datum(call, "pattern"), PATTERN_HEAD_BYTES, head.region_bytes);
}

SQL_FUNCTION(pp_points)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    Rows *rows = rows_begin(call);

    for (size_t i = 0; pattern != NULL && i < pattern->points.count; i++)
    {
        row_id_and_point(rows, pattern, i);
        row_text(rows, pattern_label(pattern, i));
        row_float(rows, pattern_mark(pattern, i));
        row_time(rows, pattern, i);
        row_end(rows);
    }
    return rows_end(rows);
}

static void
check_one_per_point(const char *name, const void *array, size_t length, size_t points)
{
    if (array != NULL && length != points)
        raise_invalid(
            errmsg("%s has %zu elements, but there are %zu points", name, length, points));
}

SQL_FUNCTION(pp_make_pattern)
{
    Shape shape = {0};
    Labels labels;
    size_t mark_count;
    uint32_t *types = NULL;

    if (arg_given(call, "points"))
        shape = shape_from_geometry(call, arg_datum(call, "points"));
    if (arg_given(call, "region"))
        check_argument_order(call, &shape, arg_datum(call, "region"));

    const Region *region = arg_region(call, "region");

    call_check(call, shape_check_points(call->job, &shape));
    if (shape.vertex_count > 0)
        check_same_srid("the points", shape.srid, "the region", region->shape.srid);

    double *marks = arg_floats(call, "marks", true, &mark_count);

    labels.names = arg_texts(call, "types", &labels.count);
    check_one_per_point("marks", marks, mark_count, shape.vertex_count);
    check_one_per_point("types", labels.names, labels.count, shape.vertex_count);
    if (labels.names != NULL)
    {
        types = palloc(labels.count * sizeof *types);
        for (uint32_t i = 0; i < labels.count; i++)
            types[i] = labels.names[i] != NULL ? i : NO_TYPE;
    }
    return return_pattern_of(
        call, region, &(Points){shape.vertex_count, shape.x, shape.y, NULL, types, .marks = marks},
        &labels);
}
