/*
 * The aggregates that make patterns. Rows only append to a buffer; the region is checked, and the
 * points are filtered and sorted, once for each group, in the final function.
 */
#include "pg/types/pattern.h"

#include "catalog/pg_type.h"
#include "libpq/pqformat.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/types/box3d.h"
#include "pg/types/label_writer.h"
#include "pg/types/point_buffer.h"
#include "pg/types/point_rows.h"
#include "pg/types/record_reader.h"
#include "pg/types/times.h"

static const PolygonRole region_role = {
    "the region", "one row's region", "the rows of one pattern have different regions",
    "Make a pattern for each region with GROUP BY, or merge the regions with ST_Union."};

/* Where each argument stands in the form that was called, or 0; the same for all its groups. */
typedef struct Form
{
    int id, geom, region, at, period, type, mark, columns;
    bool is_text, is_geography, region_is_constant, period_is_constant;
    Oid period_type;
    TimeReader times;
    LabelWriter labels;
    int box; /* in place of the region */
    BoxCache last_box;
    bool region_is_text;   /* and so may be a box */
    RecordReader *records; /* for the last row; NULL until its type is known */
} Form;

typedef struct Collector
{
    PointBuffer points;
    int32 srid;
    GivenBox box;          /* only in three dimensions */
    GroupPolygons region;  /* without a value if it is to be estimated */
    Period period;         /* zeros if the points have no times */
    uint64 timeless;       /* points left out for a NULL time */
    RecordReader *records; /* the last that its buffer was readied for */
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

static bool
spells_box(FunctionCallInfo fcinfo, int position)
{
    const char *word = PG_ARGISNULL(position) ? "" : TextDatumGetCString(PG_GETARG_DATUM(position));

    return pg_strncasecmp(word + strspn(word, " \t\r\n"), "BOX3D", strlen("BOX3D")) == 0;
}

/* The type of a table's row is known even if every row is NULL, as in an outer join. */
static void
prepare_records(FunctionCallInfo fcinfo, Form *form)
{
    Oid type = actual_type(fcinfo, form->columns);

    if (OidIsValid(type) && get_typtype(getBaseType(type)) == TYPTYPE_COMPOSITE)
        form->records = record_reader_create(getBaseType(type), -1, fcinfo->flinfo->fn_mcxt);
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

    form->columns = declared_type(fcinfo, attributes) == RECORDOID ? attributes : 0;
    form->type = PG_NARGS() > attributes && form->columns == 0 ? attributes : 0;
    form->mark = PG_NARGS() > attributes + 1 ? attributes + 1 : 0;
    form->region_is_constant = form->region != 0 && argument_is_constant(fcinfo, form->region);
    form->region_is_text = form->region != 0 && declared_type(fcinfo, form->region) == TEXTOID;
    if (form->region_is_text
            ? spells_box(fcinfo, form->region)
            : form->region != 0 && declared_type(fcinfo, form->region) == box3d_type())
    {
        form->box = form->region;
        form->region = 0;
    }
    form->is_text = getBaseType(declared_type(fcinfo, form->geom)) == BPCHAROID;
    form->is_geography = !form->is_text && declared_type(fcinfo, form->geom) != geometry_type();
    if (form->type != 0)
        prepare_type_output(fcinfo, form);
    if (form->columns != 0)
        prepare_records(fcinfo, form);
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

static Collector *
create_collector_for(FunctionCallInfo fcinfo, const Form *form)
{
    Collector *collector = create_collector(fcinfo);
    const int arguments[FIELD_COUNT] = {
        [FIELD_X] = form->geom, [FIELD_Y] = form->geom,    [FIELD_Z] = form->box,
        [FIELD_ID] = form->id,  [FIELD_TYPE] = form->type, [FIELD_MARK] = form->mark,
        [FIELD_TIME] = form->at};

    collector->region.is_geography = form->is_geography;
    for (PointField field = FIELD_X; field < FIELD_COUNT; field++)
        if (arguments[field] != 0)
            point_buffer_add_field(&collector->points, field);
    return collector;
}

static Datum
region_argument(FunctionCallInfo fcinfo, const Form *form, int position)
{
    Oid input, parameter;

    if (!form->region_is_text)
        return PG_GETARG_DATUM(position);
    getTypeInputInfo(form->box != 0 ? box3d_type() : geometry_type(), &input, &parameter);
    return OidInputFunctionCall(input, TextDatumGetCString(PG_GETARG_DATUM(position)), parameter,
                                -1);
}

/* What all rows of a group share. */
static void
accept_bounds(FunctionCallInfo fcinfo, Form *form, Collector *collector)
{
    bool is_first = PG_ARGISNULL(0);

    if (form->period != 0 && (is_first || !form->period_is_constant))
    {
        if (PG_ARGISNULL(form->period))
            raise_null_period();
        accept_period(&collector->period,
                      period_from_range(form->period_type, PG_GETARG_DATUM(form->period)));
    }
    if (form->region != 0 && (is_first || !form->region_is_constant))
    {
        if (PG_ARGISNULL(form->region))
            raise_null_region();
        accept_polygons_of_row(&collector->region, region_argument(fcinfo, form, form->region));
    }
    if (form->box != 0 && (is_first || !form->region_is_constant))
    {
        if (PG_ARGISNULL(form->box))
            raise_null_box();
        accept_box(&collector->box,
                   box_of_row(&form->last_box, region_argument(fcinfo, form, form->box)));
    }
}

/* Even a row without points tells which columns the pattern has. Gives NULL for NULL. */
static HeapTupleHeader
accept_record(FunctionCallInfo fcinfo, Form *form, Collector *collector)
{
    HeapTupleHeader record =
        PG_ARGISNULL(form->columns) ? NULL : PG_GETARG_HEAPTUPLEHEADER(form->columns);

    if (record != NULL)
        form->records = record_reader_for(form->records, record, fcinfo->flinfo->fn_mcxt);
    if (collector->records != form->records)
        record_reader_prepare(collector->records = form->records, &collector->points);
    return record;
}

static void
read_fields(FunctionCallInfo fcinfo, Form *form, Collector *collector, PointValue *point)
{
    if (form->at != 0)
        point[FIELD_TIME].integer = time_from_datum(&form->times, PG_GETARG_DATUM(form->at));
    if (form->id != 0)
    {
        if (PG_ARGISNULL(form->id))
            raise_null_id();
        point[FIELD_ID].integer = PG_GETARG_INT64(form->id);
    }
    point[FIELD_TYPE].label = NO_TYPE;
    point[FIELD_MARK].number = NAN;
    if (form->type != 0 && !PG_ARGISNULL(form->type))
        point[FIELD_TYPE].label = point_buffer_label(
            &collector->points, FIELD_TYPE, label_of(&form->labels, PG_GETARG_DATUM(form->type)));
    if (form->mark != 0 && !PG_ARGISNULL(form->mark))
    {
        point[FIELD_MARK].number = PG_GETARG_FLOAT8(form->mark);
        check_finite("a mark", point[FIELD_MARK].number);
    }
}

/* The points of one row. `z` is NULL in the plane. */
static inline void
add_points(FunctionCallInfo fcinfo, Collector *collector, const double *x, const double *y,
           const double *z, size_t count)
{
    Form *form = fcinfo->flinfo->fn_extra;
    HeapTupleHeader record = form->columns != 0 ? accept_record(fcinfo, form, collector) : NULL;
    PointValue fields[FIELD_COUNT], *point = fields;

    if (count == 0)
        return;
    if (form->at != 0 && PG_ARGISNULL(form->at))
    {
        collector->timeless += count;
        return;
    }
    if (form->records != NULL)
        point = record_read(form->records, record, &collector->points);
    else if (form->at != 0 || form->id != 0 || form->type != 0)
        read_fields(fcinfo, form, collector, point);
    for (size_t i = 0; i < count; i++)
    {
        point[FIELD_X].number = x[i];
        point[FIELD_Y].number = y[i];
        point[FIELD_Z].number = z != NULL ? z[i] : 0;
        point_buffer_add(&collector->points, point);
    }
}

/* Anything but a plain, finite point. */
static Datum
add_parts(Call *call)
{
    FunctionCallInfo fcinfo = (FunctionCallInfo) DatumGetPointer(call->fcinfo->args[0].value);
    Collector *collector = (Collector *) DatumGetPointer(call->fcinfo->args[1].value);
    const Form *form = fcinfo->flinfo->fn_extra;
    double *z = NULL;
    Datum geom = PG_GETARG_DATUM(form->geom);
    Shape shape =
        read_row_parts(call, form->is_text ? POSTGIS_CALL("geometry", {TEXTOID, geom}) : geom,
                       &collector->region, &collector->srid, form->box != 0 ? &z : NULL);

    add_points(fcinfo, collector, shape.x, shape.y, z, shape.vertex_count);
    return (Datum) 0;
}

FMGR_FUNCTION(pp_pattern_add)
{
    Collector *collector = PG_ARGISNULL(0) ? NULL : (Collector *) PG_GETARG_POINTER(0);
    Form *form = fcinfo->flinfo->fn_extra;
    double x, y, z = 0;

    if (unlikely(form == NULL))
        form = fcinfo->flinfo->fn_extra = describe_form(fcinfo);
    if (unlikely(collector == NULL))
        collector = create_collector_for(fcinfo, form);
    accept_bounds(fcinfo, form, collector);
    if (PG_ARGISNULL(form->geom))
        add_points(fcinfo, collector, NULL, NULL, NULL, 0);
    else if (!form->is_text &&
             read_row_point(PG_GETARG_DATUM(form->geom), &collector->srid, &x, &y) &&
             (form->box == 0 || read_row_z(PG_GETARG_DATUM(form->geom), &z)))
        add_points(fcinfo, collector, &x, &y, &z, 1);
    else
        run_with_job(add_parts, PointerGetDatum(fcinfo), PointerGetDatum(collector));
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
    Labels labels;
    Points points = point_buffer_points(call, &collector->points, &labels);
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
    points.z_range = collector->box.cuboid.z;
    return return_pattern_of(call, region, &points, &labels);
}
