/* The pp_covariate type. */
#include "pg/types/covariate.h"

#include "catalog/pg_type.h"
#include "core/checks/lookalikes.h"

#include "core/diagnostics/exposure.h"
#include "core/model/named_covariate.h"
#include "core/raster/nodata.h"
#include "pg/postgis/postgis.h"
#include "pg/runtime/stored.h"
#include "pg/types/spatial.h"

static void
project_zones(Call *call, const Projection *projection, Covariate *covariate)
{
    const Zones *given = covariate->zones;
    Shape *shapes = palloc(given->count * sizeof *shapes);
    const char **labels = palloc(given->count * sizeof *labels);
    Zones *zones = palloc(sizeof *zones);

    for (size_t i = 0; i < given->count; i++)
    {
        call_check(call, job_poll(call->job));
        shapes[i] = shape_onto_plane(call, projection, &given->shapes[i]);
        labels[i] =
            given->levels[i] != NO_TYPE ? given->factor.labels.names[given->levels[i]] : NULL;
    }
    call_check(call, zones_build(call->job, given->srid, shapes, labels, given->count, zones));
    call_check(call, covariate_of_zones(call->job, covariate->name, zones, covariate));
}

static void
project_covariate(Call *call, const Projection *projection, Covariate *covariate)
{
    if (covariate->features != NULL)
    {
        Shape flat = shape_onto_plane(call, projection, &covariate->features->shape);

        call_check(call, covariate_of_distance(call->job, covariate->name, &flat, covariate));
    }
    else if (covariate->zones != NULL)
        project_zones(call, projection, covariate);
    else
        covariate_read_on_plane(covariate, projection);
}

static void
read_covariate(Call *call, Datum value, const char *other, const Region *region,
               Covariate *covariate)
{
    ByteReader reader = stored_reader(value);

    call_check(call, covariate_read(call->job, &reader, covariate));
    call_check(call, stored_check_end(call->job, &reader));
    check_same_srid(psprintf("the covariate \"%s\"", server_from_utf8(covariate->name)),
                    covariate->srid, other, region->shape.srid);
    if (region->projection != NULL)
        project_covariate(call, region->projection, covariate);
    if (covariate->band.pixels != NULL)
        call_check(call, raster_band_fill_rim(call->job, region, &covariate->band));
}

const Covariate *
arg_numeric_covariate(Call *call, int position, const Model *model, const Region *region)
{
    Covariate *given = palloc(sizeof *given);
    const Covariate *covariate = given;

    arg_require(call, "covariate");
    if (get_fn_expr_argtype(call->fcinfo->flinfo, position) == TEXTOID)
        call_check(
            call, covariate_named(call->job, model, arg_text(call, "covariate", NULL), &covariate));
    else
        read_covariate(call, arg_datum(call, "covariate"),
                       arg_declared(call, "region") ? "the region" : "the pattern", region, given);
    return covariate;
}

Covariates
arg_covariates(Call *call, const char *name, const Region *region)
{
    Elements elements = arg_elements(call, name);
    Covariate *covariates = palloc(elements.count * sizeof *covariates);

    for (size_t i = 0; i < elements.count; i++)
    {
        if (elements.nulls[i])
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("%s must not contain NULL", name));
        read_covariate(call, elements.values[i], "the pattern", region, &covariates[i]);
    }
    return (Covariates){elements.count, covariates};
}

static void
verify_polygons(Call *call, const Shape *polygons)
{
    call_check(call, job_poll(call->job));
    if (polygons->path_count > 0 && !polygons_are_valid(polygons))
        call_raise(call, stored_damaged(call->job, "a covariate's polygon is not valid"));
}

void
verify_covariate(Call *call, const Covariate *covariate)
{
    const Zones *zones = covariate->zones;

    (void) server_from_utf8(covariate->name); /* which checks the encoding */
    if (covariate->features != NULL && covariate->features->polygons != NULL)
        verify_polygons(call, &covariate->features->polygons->shape);
    for (size_t i = 0; zones != NULL && i < zones->count; i++)
        verify_polygons(call, &zones->shapes[i]);
    for (size_t i = 0; zones != NULL && i < zones->factor.labels.count; i++)
        (void) server_from_utf8(zones->factor.labels.names[i]);
}

static void
check_external_covariate(Call *call, ByteReader *reader)
{
    Covariate covariate;

    call_check(call, covariate_read(call->job, reader, &covariate));
    verify_covariate(call, &covariate);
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

SQL_FUNCTION(pp_distance_covariate)
{
    Covariate covariate;

    arg_require(call, "name");
    arg_require(call, "features");

    Shape shape = features_from_geometry(call, arg_datum(call, "features"), "a feature");

    call_check(call,
               covariate_of_distance(call->job, arg_text(call, "name", NULL), &shape, &covariate));
    return stored_datum(write_covariate, &covariate);
}

/* NULL and empty geometries become empty shapes. All get the SRID of the others. */
static Shape *
zone_shapes(Call *call, Elements zones)
{
    Shape *shapes = palloc0(zones.count * sizeof *shapes);
    const Shape *first = NULL;

    for (size_t i = 0; i < zones.count; i++)
    {
        call_check(call, job_poll(call->job));
        if (zones.nulls[i] ||
            DatumGetBool(POSTGIS_CALL("st_isempty", typed_geometry(zones.values[i]))))
            continue;

        const char *what = psprintf("zone %zu", i + 1);

        shapes[i] = polygons_from_geometry(call, zones.values[i], what);
        if (first == NULL)
            first = &shapes[i];
        check_same_srid(what, shapes[i].srid, "the first zone", first->srid);
    }
    if (first == NULL)
        raise_invalid(errmsg("zones holds no polygon"));
    for (size_t i = 0; i < zones.count; i++)
        shapes[i].srid = first->srid;
    return shapes;
}

SQL_FUNCTION(pp_zone_covariate)
{
    Covariate covariate;
    Zones zones;
    size_t count;

    arg_require(call, "name");
    arg_require(call, "zones");
    arg_require(call, "labels");

    Elements geometries = arg_elements(call, "zones");
    const char **labels = arg_texts(call, "labels", &count);

    if (geometries.count != count)
        raise_invalid(errmsg("there are %zu zones but %zu labels", geometries.count, count),
                      errhint("Gather both with array_agg in one query."));
    if (count > MAX_ZONES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%zu zones exceed the limit of %d", count, MAX_ZONES));

    const Shape *shapes = zone_shapes(call, geometries);

    call_check(call, zones_build(call->job, shapes[0].srid, shapes, labels, count, &zones));
    call_check(call, warn_of_lookalikes(call->job, &zones.factor.labels));
    call_check(call,
               covariate_of_zones(call->job, arg_text(call, "name", NULL), &zones, &covariate));
    return stored_datum(write_covariate, &covariate);
}
