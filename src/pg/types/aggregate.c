/*
 * The aggregate pp_pattern. Rows only append to a buffer; the region is checked, and the points
 * are filtered and sorted, once for each group, in the final function.
 */
#include "pg/types/pattern.h"

#include "catalog/pg_type.h"
#include "libpq/pqformat.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/types/box3d.h"
#include "pg/types/label_writer.h"
#include "pg/types/point_buffer.h"
#include "pg/types/point_rows.h"
#include "pg/types/times.h"

static const PolygonRole region_role = {
    "the region", "one row's region", "the rows of one pattern have different regions",
    "Make a pattern for each region with GROUP BY, or merge the regions with ST_Union."};

/* Where each argument stands in the form that was called, or 0; the same for all its groups. */
typedef struct Form
{
    int id, geom, region, at, period, type, mark;
    bool is_text, is_geography, region_is_constant, period_is_constant;
    Oid period_type;
    TimeReader times;
    LabelWriter labels;
    int box; /* in place of the region */
    BoxCache last_box;
} Form;

typedef struct Collector
{
    PointBuffer points;
    int32 srid;
    GivenBox box;         /* only in three dimensions */
    GroupPolygons region; /* without a value if it is to be estimated */
    Period period;        /* zeros if the points have no times */
    uint64 timeless;      /* points left out for a NULL time */
} Collector;

/* What a worker sent, until it is combined. */
typedef StringInfoData Parcel;

/* ---- The form of the call ---- */

static void
prepare_type_output(FunctionCallInfo fcinfo, Form *form)
{
    Oid type = declared_type(fcinfo, form->type);

    if (IsPolymorphicType(type))
        type = actual_type(fcinfo, form->type);
    if (!OidIsValid(type))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("the caller does not tell the data type of the points' types"),
                errhint("Select the rows in a subquery with OFFSET 0, and aggregate those."));
    type = getBaseType(type);
    if (type == FLOAT4OID || type == FLOAT8OID || type == NUMERICOID)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("a point's type must be a discrete label, not a %s", format_type_be(type)),
                errhint("Pass a measurement as the mark: %s, NULL, value). "
                        "Cast a numeric code to text.",
                        form->box != 0  ? "pp_pattern_3d(geom, box"
                        : form->at != 0 ? "pp_pattern_st(geom, region, at, period"
                                        : "pp_pattern(geom, region"));
    label_writer_begin(&form->labels, type, fcinfo->flinfo->fn_mcxt);
}

static Form *
describe_form(FunctionCallInfo fcinfo)
{
    Form *form = MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, sizeof *form);

    form->id = get_typlen(declared_type(fcinfo, 1)) > 0 ? 1 : 0; /* a bigint or a pp_id */
    form->geom = form->id + 1;
    form->region = PG_NARGS() > form->geom + 1 ? form->geom + 1 : 0;
    form->period_type = declared_type(fcinfo, form->geom + 3);
    if (type_is_range(form->period_type))
    {
        form->at = form->geom + 2;
        form->period = form->geom + 3;
        form->period_is_constant = argument_is_constant(fcinfo, form->period);
        form->times =
            time_reader(declared_type(fcinfo, form->at), argument_expression(fcinfo, form->at));
    }

    int attributes = form->geom + (form->period != 0 ? 4 : 2);

    form->type = PG_NARGS() > attributes ? attributes : 0;
    form->mark = PG_NARGS() > attributes + 1 ? attributes + 1 : 0;
    if (form->region != 0 && declared_type(fcinfo, form->region) == box3d_type())
    {
        form->box = form->region;
        form->region = 0;
    }
    form->is_text = getBaseType(declared_type(fcinfo, form->geom)) == BPCHAROID;
    form->is_geography = !form->is_text && declared_type(fcinfo, form->geom) != geometry_type();
    form->region_is_constant = form->region != 0 && argument_is_constant(fcinfo, form->region);
    if (form->type != 0)
        prepare_type_output(fcinfo, form);
    return form;
}

/* ---- Rows ---- */

static Collector *
create_collector(FunctionCallInfo fcinfo)
{
    MemoryContext context = aggregate_context(fcinfo);
    Collector *collector = MemoryContextAllocZero(context, sizeof *collector);

    collector->points.context = context;
    collector->region = (GroupPolygons){.role = &region_role, .context = context};
    collector->srid = NO_SRID_YET;
    return collector;
}

static void
read_attributes(FunctionCallInfo fcinfo, Form *form, Collector *collector, PointRow *row)
{
    if (form->id != 0 && PG_ARGISNULL(form->id))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("a point's id is NULL"),
                errhint("Leave the id out, and the points are numbered for you."));
    row->id = form->id != 0 ? PG_GETARG_INT64(form->id) : 0;
    row->type = NO_TYPE;
    row->mark = NAN;
    if (form->type != 0 && !PG_ARGISNULL(form->type))
        row->type = point_buffer_type(&collector->points,
                                      label_of(&form->labels, PG_GETARG_DATUM(form->type)));
    if (form->mark != 0 && !PG_ARGISNULL(form->mark))
    {
        row->mark = PG_GETARG_FLOAT8(form->mark);
        check_finite("a mark", row->mark);
    }
}

/* False if the time is NULL, which leaves the row's points out. */
static bool
read_time(FunctionCallInfo fcinfo, Form *form, Collector *collector, size_t points, PointRow *row)
{
    if (PG_ARGISNULL(form->at))
        collector->timeless += points;
    else
        row->time = time_from_datum(&form->times, PG_GETARG_DATUM(form->at));
    return !PG_ARGISNULL(form->at);
}

/* Anything but a plain, finite point. */
static Datum
add_parts(Call *call)
{
    FunctionCallInfo fcinfo = (FunctionCallInfo) DatumGetPointer(call->fcinfo->args[0].value);
    Collector *collector = (Collector *) DatumGetPointer(call->fcinfo->args[1].value);
    Form *form = fcinfo->flinfo->fn_extra;
    double *z = NULL;
    Datum geom = PG_GETARG_DATUM(form->geom);
    Shape shape =
        read_row_parts(call, form->is_text ? POSTGIS_CALL("geometry", {TEXTOID, geom}) : geom,
                       &collector->region, &collector->srid, form->box != 0 ? &z : NULL);
    PointRow row = {0};

    if (shape.vertex_count == 0 ||
        (form->at != 0 && !read_time(fcinfo, form, collector, shape.vertex_count, &row)))
        return (Datum) 0;
    read_attributes(fcinfo, form, collector, &row);
    for (size_t i = 0; i < shape.vertex_count; i++)
    {
        row.x = shape.x[i];
        row.y = shape.y[i];
        row.z = z != NULL ? z[i] : 0;
        point_buffer_add(&collector->points, &row);
    }
    return (Datum) 0;
}

FMGR_FUNCTION(pp_pattern_add)
{
    Collector *collector = PG_ARGISNULL(0) ? NULL : (Collector *) PG_GETARG_POINTER(0);
    Form *form = fcinfo->flinfo->fn_extra;
    PointRow row = {0};

    if (unlikely(form == NULL))
        form = fcinfo->flinfo->fn_extra = describe_form(fcinfo);
    if (unlikely(collector == NULL))
    {
        collector = create_collector(fcinfo);
        collector->region.is_geography = form->is_geography;
        collector->points.has_z = form->box != 0;
        collector->points.has_ids = form->id != 0;
        collector->points.has_types = form->type != 0;
        collector->points.has_marks = form->mark != 0;
        collector->points.has_times = form->at != 0;
    }
    if (form->period != 0 && (PG_ARGISNULL(0) || !form->period_is_constant))
    {
        if (PG_ARGISNULL(form->period))
            raise_null_period();
        accept_period(&collector->period,
                      period_from_range(form->period_type, PG_GETARG_DATUM(form->period)));
    }
    if (form->region != 0 && (collector->region.value == NULL || !form->region_is_constant))
    {
        if (PG_ARGISNULL(form->region))
            raise_null_region();
        accept_polygons_of_row(&collector->region, PG_GETARG_DATUM(form->region));
    }
    if (form->box != 0)
    {
        if (PG_ARGISNULL(form->box))
            raise_null_box();
        accept_box(&collector->box, box_of_row(&form->last_box, PG_GETARG_DATUM(form->box)));
    }
    if (PG_ARGISNULL(form->geom))
        PG_RETURN_POINTER(collector);

    if (form->is_text ||
        !read_row_point(PG_GETARG_DATUM(form->geom), &collector->srid, &row.x, &row.y) ||
        (form->box != 0 && !read_row_z(PG_GETARG_DATUM(form->geom), &row.z)))
    {
        run_with_job(add_parts, PointerGetDatum(fcinfo), PointerGetDatum(collector));
        PG_RETURN_POINTER(collector);
    }
    if (form->at != 0 && !read_time(fcinfo, form, collector, 1, &row))
        PG_RETURN_POINTER(collector);
    if (form->id != 0 || form->type != 0)
        read_attributes(fcinfo, form, collector, &row);
    point_buffer_add(&collector->points, &row);
    PG_RETURN_POINTER(collector);
}

/* ---- Parallel plans ---- */

static void
send_collector(const Collector *collector, StringInfo message)
{
    int region_bytes = collector->region.value != NULL ? (int) VARSIZE(collector->region.value) : 0;

    pq_sendbytes(message, (const char *) &collector->box, sizeof collector->box);
    pq_sendbyte(message, collector->region.is_geography);
    pq_sendint32(message, collector->srid);
    pq_sendint32(message, region_bytes);
    if (region_bytes > 0)
        pq_sendbytes(message, (const char *) collector->region.value, region_bytes);
    pq_sendbytes(message, (const char *) &collector->period, sizeof collector->period);
    pq_sendint64(message, collector->timeless);
    point_buffer_send(&collector->points, message);
}

static void
receive_collector(Collector *collector, StringInfo message)
{
    GivenBox box;

    pq_copymsgbytes(message, (char *) &box, sizeof box);
    accept_box(&collector->box, &box);
    collector->region.is_geography = pq_getmsgbyte(message);

    int32 srid = (int32) pq_getmsgint(message, 4);
    int region_bytes = (int) pq_getmsgint(message, 4);

    if (srid != NO_SRID_YET)
        accept_srid(&collector->srid, srid);
    if (region_bytes > 0)
    {
        char *aligned = palloc(region_bytes);

        pq_copymsgbytes(message, aligned, region_bytes);
        accept_polygons(&collector->region, PointerGetDatum(aligned));
    }

    Period period;

    pq_copymsgbytes(message, (char *) &period, sizeof period);
    accept_period(&collector->period, period);
    collector->timeless += pq_getmsgint64(message);
    point_buffer_receive(&collector->points, message);
}

FMGR_FUNCTION(pp_pattern_serialize)
{
    const Collector *collector = (Collector *) PG_GETARG_POINTER(0);
    StringInfoData message;

    (void) aggregate_context(fcinfo);
    pq_begintypsend(&message);
    send_collector(collector, &message);
    PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

/* The combine function comes next and reads the bytes where they lie, which saves a copy. */
FMGR_FUNCTION(pp_pattern_deserialize)
{
    bytea *bytes = PG_GETARG_BYTEA_PP(0);
    Parcel *parcel = palloc0(sizeof *parcel);

    (void) aggregate_context(fcinfo);
    parcel->data = VARDATA_ANY(bytes);
    parcel->len = (int) VARSIZE_ANY_EXHDR(bytes);
    PG_RETURN_POINTER(parcel);
}

FMGR_FUNCTION(pp_pattern_combine)
{
    Collector *collector = PG_ARGISNULL(0) ? NULL : (Collector *) PG_GETARG_POINTER(0);

    if (!PG_ARGISNULL(1))
    {
        Parcel parcel = *(Parcel *) PG_GETARG_POINTER(1);

        if (collector == NULL)
            collector = create_collector(fcinfo);
        receive_collector(collector, &parcel);
    }
    fcinfo->isnull = collector == NULL;
    PG_RETURN_POINTER(collector);
}

/* ---- The result ---- */

/* NULL if the points span no area. */
static const Region *
guess_region(Call *call, const Points *points, int32 srid)
{
    if (points->count == 0)
        return NULL;

    Datum estimate = estimate_region(call, srid, points, ESTIMATE_CONVEX);

    if (estimate == 0)
    {
        job_warn(call->job, "Give the region as the second argument.",
                 "cannot estimate a region from points that span no area");
        return NULL;
    }
    ereport(NOTICE, errmsg("estimated the region from the points (Ripley-Rasson)"),
            errhint("If you know where points were sought, give that as the second argument."));
    call->job->warning_count =
        0; /* the region repeats those about its points, with its own figures */
    return region_from_geometry(call, estimate);
}

static const Region *
region_of_group(Call *call, const Collector *collector, const Points *points)
{
    if (box_is_given(&collector->box))
        return floor_of_box(call, &collector->box, collector->srid);
    if (collector->region.value != NULL)
        return region_from_geometry(call, group_geometry(call, &collector->region));
    return guess_region(call, points, collector->srid);
}

SQL_FUNCTION(pp_pattern_finish)
{
    const Collector *collector = aggregate_state(call);
    const PointBuffer *buffer = &collector->points;
    Points points = point_buffer_points(buffer);
    const char **names = palloc(buffer->label_count * sizeof *names);
    const Region *region = region_of_group(call, collector, &points);

    if (region == NULL)
        return return_null(call);
    points.period = collector->period;
    if (collector->timeless > 0)
        job_warn(call->job, NULL, "left out %llu of %llu points, whose time is NULL",
                 (unsigned long long) collector->timeless,
                 (unsigned long long) collector->timeless + points.count);
    if (collector->srid != NO_SRID_YET)
        check_same_srid("the points", collector->srid, "the region", region->shape.srid);
    for (size_t i = 0; i < buffer->label_count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        names[i] = utf8_from_server(buffer->labels[i]);
    }
    points.z_range = collector->box.cuboid.z;
    return return_pattern_of(call, region, &points, &(Labels){buffer->label_count, names});
}
