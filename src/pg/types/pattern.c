#include "pg/types/pattern.h"

#include "core/checks/lookalikes.h"
#include "core/pattern/lonlat_points.h"
#include "core/pattern/pattern_format.h"
#include "core/pattern/region_format.h"
#include "pg/postgis/plain_point.h"
#include "pg/postgis/postgis.h"
#include "pg/runtime/stored.h"
#include "pg/types/spatial.h"

static const Pattern *
read_datum(Call *call, Datum value, Status (*read)(Job *, ByteReader *, Pattern *))
{
    ByteReader reader = stored_reader(value);
    Pattern *pattern = palloc(sizeof *pattern);

    call_check(call, read(call->job, &reader, pattern));
    call_check(call, stored_check_end(call->job, &reader));
    return pattern;
}

const Pattern *
pattern_from_datum(Call *call, Datum value)
{
    return read_datum(call, value, pattern_read);
}

const Pattern *
arg_any_pattern(Call *call, const char *name)
{
    return arg_given(call, name) ? read_datum(call, arg_datum(call, name), pattern_read_any) : NULL;
}

const Pattern *
arg_pattern(Call *call, const char *name)
{
    return arg_given(call, name) ? pattern_from_datum(call, arg_datum(call, name)) : NULL;
}

static void
write_pattern(ByteWriter *writer, const void *pattern)
{
    pattern_write(writer, pattern);
}

bool
arg_marked_pattern(Call *call, Pattern *marked)
{
    const Pattern *pattern = arg_pattern(call, "pattern");

    if (pattern != NULL)
        call_check(call, pattern_with_marks(call->job, pattern, marked, NULL));
    return pattern != NULL;
}

Datum
return_pattern(const Pattern *pattern)
{
    return stored_datum(write_pattern, pattern);
}

Datum
return_generated(Call *call, Status status, const Pattern *pattern)
{
    call_check(call, status);
    return return_pattern(pattern);
}

/* The pattern of those points, given in the user's coordinates, that are in the region. */
static Pattern
pattern_of_given(Call *call, const Region *region, const Points *given, const Labels *labels)
{
    Pattern pattern;
    Points flat;

    call_check(call, points_onto_plane(call->job, region, given, &flat));
    call_check(call, pattern_build(call->job, region, &flat, labels, &pattern));
    if (region->projection != NULL)
    {
        job_free(call->job, flat.x);
        job_free(call->job, flat.y);
    }
    return pattern;
}

Pattern
pattern_in_region(Call *call, const Pattern *pattern, const Region *region)
{
    Points given;

    call_check(call, pattern_given_points(call->job, pattern, &given));
    return pattern_of_given(call, region, &given, &pattern->labels);
}

Pattern
pattern_of_points(Call *call, const Region *region, const Points *points, const Labels *labels)
{
    Pattern pattern = pattern_of_given(call, region, points, labels);

    if (pattern.outside > 0)
        job_warn(call->job, NULL, "dropped %llu of %zu points, which lie outside the %s",
                 (unsigned long long) pattern.outside, points->count,
                 points_are_3d(points)      ? "box"
                 : points_are_timed(points) ? "region or the period"
                                            : "region");
    call_check(call, warn_of_lookalikes(call->job, &pattern.labels));
    return pattern;
}

Datum
return_pattern_of(Call *call, const Region *region, const Points *points, const Labels *labels)
{
    Pattern pattern = pattern_of_points(call, region, points, labels);

    return return_pattern(&pattern);
}

void
verify_region(Call *call, const Region *region)
{
    if (!polygons_are_valid(&region->shape) ||
        (region->projection != NULL && !polygons_are_valid(&region->outline)))
        call_raise(call, stored_damaged(call->job, "its region is not a valid polygon"));
    call_check(call, region_verify(call->job, region));
}

void
verify_pattern(Call *call, const Pattern *pattern)
{
    verify_region(call, pattern->region);
    call_check(call, pattern_verify(call->job, pattern));
}

void
row_id_and_point(Rows *rows, const Pattern *pattern, size_t i)
{
    double x, y;

    pattern_given_place(pattern, i, &x, &y);
    row_integer(rows, pattern_id(pattern, i));
    row_point_3d(rows, pattern_srid(pattern), x, y,
                 points_are_3d(&pattern->points) ? pattern->points.z[i] : NAN);
}

static void
check_external_pattern(Call *call, ByteReader *reader)
{
    Pattern pattern;

    call_check(call, pattern_read_any(call->job, reader, &pattern));
    verify_pattern(call, &pattern);
}

STORED_TYPE_INPUT(pp_pattern, check_external_pattern)

Datum
stored_outline(Call *call, Datum value, size_t offset, size_t length)
{
    ByteReader reader = stored_reader_of_start(value, offset + length);
    Shape shape;

    (void) read_bytes(&reader, offset);
    call_check(call, shape_read(call->job, &reader, &shape));
    return geometry_from_shape(&shape);
}
