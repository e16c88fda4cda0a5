#include "pg/postgis/postgis.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "core/geometry/wkb.h"
#include "pg/runtime/interrupts.h"

/* ---- Finding PostGIS ---- */

static Oid known_schema = InvalidOid;

/* Dropping or moving an extension changes its types, which is how the schema can go stale. */
static void
forget_schema(Datum argument, int cache, uint32 hash)
{
    (void) argument;
    (void) cache;
    (void) hash;
    known_schema = InvalidOid;
}

/* postgis_raster insists on the same schema. */
static Oid
postgis_schema(void)
{
    static bool watching = false;

    if (OidIsValid(known_schema))
        return known_schema;
    if (!watching)
        CacheRegisterSyscacheCallback(TYPEOID, forget_schema, (Datum) 0);
    watching = true;

    Relation extensions = table_open(ExtensionRelationId, AccessShareLock);
    ScanKeyData key;

    ScanKeyInit(&key, Anum_pg_extension_extname, BTEqualStrategyNumber, F_NAMEEQ,
                CStringGetDatum("postgis"));

    SysScanDesc scan = systable_beginscan(extensions, ExtensionNameIndexId, true, NULL, 1, &key);
    HeapTuple tuple = systable_getnext(scan);

    if (!HeapTupleIsValid(tuple))
        elog(ERROR, "extension \"postgis\" is not installed");

    Oid schema = ((Form_pg_extension) GETSTRUCT(tuple))->extnamespace;

    systable_endscan(scan);
    table_close(extensions, AccessShareLock);
    return known_schema = schema;
}

static Oid
postgis_type(const char *name)
{
    Oid type = GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
                               ObjectIdGetDatum(postgis_schema()));

    if (!OidIsValid(type))
        elog(ERROR, "PostGIS has no type \"%s\"", name);
    return type;
}

Oid
geometry_type(void)
{
    return postgis_type("geometry");
}

Oid
box3d_type(void)
{
    return postgis_type("box3d");
}

Oid
raster_type(void)
{
    return postgis_type("raster");
}

TypedDatum
typed_geometry(Datum geometry)
{
    return (TypedDatum){geometry_type(), geometry};
}

#define MAX_ARGUMENTS 8

Datum
postgis_call(const char *name, const TypedDatum *arguments, int count)
{
    LOCAL_FCINFO(fcinfo, MAX_ARGUMENTS);
    Oid types[MAX_ARGUMENTS];
    FmgrInfo *info = palloc(sizeof *info);

    Assert(count <= MAX_ARGUMENTS);
    for (int i = 0; i < count; i++)
    {
        types[i] = arguments[i].type;
        fcinfo->args[i] = (NullableDatum){.value = arguments[i].value};
    }

    Oid function = GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                                   PointerGetDatum(buildoidvector(types, count)),
                                   ObjectIdGetDatum(postgis_schema()));

    if (!OidIsValid(function))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                errmsg("PostGIS has no function %s of the expected form", name),
                errhint("pointpattern needs PostGIS 3.1 or later."));
    interrupts_find_function(function, info);
    InitFunctionCallInfoData(*fcinfo, info, count, InvalidOid, NULL, NULL);

    Datum result = interrupts_invoke(fcinfo);

    if (fcinfo->isnull)
        elog(ERROR, "PostGIS function %s returned NULL", name);
    return result;
}

/* ---- Geometries ---- */

static Status
read_as_wkb(Job *job, Datum geometry, Shape *shape, double **z)
{
    bytea *wkb = DatumGetByteaP(POSTGIS_CALL("st_asewkb", typed_geometry(geometry)));
    Status status = wkb_read(job, (uint8 *) VARDATA(wkb), VARSIZE(wkb) - VARHDRSZ, shape, z);

    pfree(wkb);
    TRY(status);

    /* WKB spells POINT EMPTY as two NaNs, so a point that really has them was passed over. */
    size_t read = shape->vertex_count;

    for (size_t i = 0; i < shape->path_count; i++)
        read += path_is_ring(&shape->paths[i]);
    if (read < (size_t) DatumGetInt32(POSTGIS_CALL("st_npoints", typed_geometry(geometry))))
        return check_coordinates(job, NAN, NAN);
    return STATUS_SUCCESS;
}

Shape
shape_from_geometry(Call *call, Datum geometry)
{
    return shape_from_geometry_3d(call, geometry, NULL);
}

Shape
shape_from_geometry_3d(Call *call, Datum geometry, double **z)
{
    Shape shape;
    Status status = read_as_wkb(call->job, geometry, &shape, z);

    if (status == STATUS_UNSUPPORTED)
    {
        /* ST_CurveToLine's defaults: 32 segments to a quadrant. */
        Datum straight = POSTGIS_CALL("st_curvetoline", typed_geometry(geometry),
                                      {FLOAT8OID, Float8GetDatum(32)}, {INT4OID, 0}, {INT4OID, 0});

        status = read_as_wkb(call->job, straight, &shape, z);
    }
    call_check(call, status);
    return shape;
}

Shape
without_lines_and_points(Call *call, Shape shape)
{
    size_t rings = 0;
    Shape polygons;

    for (size_t i = 0; i < shape.path_count; i++)
        rings += path_is_ring(&shape.paths[i]);
    if (rings == 0 || rings == shape.path_count)
        return shape;
    call_check(call, shape_allocate(call->job, shape.srid, rings, shape.vertex_count, &polygons));
    shape_copy_paths(&polygons, &shape, true);
    shape_free(call->job, &shape);
    return polygons;
}

Datum
geometry_from_shape(const Shape *shape)
{
    ByteWriter measure = {0};

    wkb_write(&measure, shape);

    bytea *wkb = palloc(VARHDRSZ + measure.position);

    SET_VARSIZE(wkb, VARHDRSZ + measure.position);
    wkb_write(&(ByteWriter){.data = (uint8 *) VARDATA(wkb)}, shape);

    Datum geometry = POSTGIS_CALL("st_geomfromewkb", {BYTEAOID, PointerGetDatum(wkb)});

    pfree(wkb);
    return geometry;
}

Datum
geometry_from_box(int32 srid, Box box)
{
    Rectangle storage;
    Shape rectangle = shape_of_box(srid, box, &storage);

    return geometry_from_shape(&rectangle);
}

Datum
geography_as_geometry(Datum geography)
{
    return POSTGIS_CALL("geometry", {postgis_type("geography"), geography});
}

Datum
polygon_parts(Datum geometry)
{
    const int32 polygons = 3;

    return POSTGIS_CALL("st_collectionextract", typed_geometry(geometry),
                        {INT4OID, Int32GetDatum(polygons)});
}

Datum
geometry_array(const Datum *geometries, size_t count)
{
    return PointerGetDatum(construct_array(unconstify(Datum *, geometries), (int) count,
                                           geometry_type(), -1, false, TYPALIGN_DOUBLE));
}

/* ---- Rasters ---- */

static bytea *
as_wkb(Datum raster, bool read_files)
{
    return DatumGetByteaP(
        POSTGIS_CALL("st_aswkb", {raster_type(), raster}, {BOOLOID, BoolGetDatum(read_files)}));
}

bytea *
raster_wkb(Datum raster)
{
    return as_wkb(raster, false);
}

/* PostGIS reports a file that it may not or cannot read as an internal error, with no remedy. */
static void
explain_unread_file(MemoryContext caller)
{
    if (geterrcode() != ERRCODE_INTERNAL_ERROR)
        return;
    MemoryContextSwitchTo(caller);

    const ErrorData *cause = CopyErrorData();

    FlushErrorState();
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("the raster's pixels are in a file that the server may not or cannot read"),
            errdetail("PostGIS says: %s", cause->message),
            errhint("Load it without raster2pgsql's -R. Or have a superuser turn on "
                    "postgis.enable_outdb_rasters and name the format in "
                    "postgis.gdal_enabled_drivers, and let the server read the file that "
                    "ST_BandPath names."));
}

bytea *
external_band_wkb(Datum raster, int number)
{
    MemoryContext caller = CurrentMemoryContext;
    Datum element = Int32GetDatum(number);
    ArrayType *numbers = construct_array(&element, 1, INT4OID, sizeof(int32), true, TYPALIGN_INT);
    Datum band =
        POSTGIS_CALL("st_band", {raster_type(), raster}, {INT4ARRAYOID, PointerGetDatum(numbers)});
    bytea *volatile wkb = NULL;

    PG_TRY();
    {
        wkb = as_wkb(band, true);
    }
    PG_CATCH();
    {
        explain_unread_file(caller);
        PG_RE_THROW();
    }
    PG_END_TRY();
    return wkb;
}

/* ---- Reference systems ---- */

static char *
result_text(MemoryContext context, int column)
{
    const char *value = SPI_processed > 0
                            ? SPI_getvalue(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, column)
                            : NULL;

    return MemoryContextStrdup(context, value != NULL ? value : "");
}

void
lookup_reference_system(int32 srid, char **proj_text, char **wkt)
{
    MemoryContext caller = CurrentMemoryContext;
    char *query = psprintf(
        "SELECT proj4text, srtext FROM %s.spatial_ref_sys WHERE srid OPERATOR(pg_catalog.=) %d",
        quote_identifier(get_namespace_name(postgis_schema())), srid);

    SPI_connect();
    if (SPI_execute(query, true, 1) != SPI_OK_SELECT)
        elog(ERROR, "could not read spatial_ref_sys");
    *proj_text = result_text(caller, 1);
    *wkt = result_text(caller, 2);
    SPI_finish();
}
