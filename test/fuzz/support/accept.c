/*
 * The checks that the glue's input functions make, without a server. The checksum is left out, as
 * if it had been repaired. PostGIS asks GEOS whether a polygon is valid, and so does this. It asks
 * last, so the core's readers and checks meet invalid polygons too. Its other functions need not,
 * because a value can enter a database only through its input function.
 */
#include "harness.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "core/geometry/wkb.h"
#include "core/model/model_format.h"
#include "core/partial/partial_format.h"
#include "core/pattern/region_format.h"

Status
accept_polygons(Job *job, const Shape *polygons)
{
    static GEOSContextHandle_t geos;
    ByteReader wkb;

    if (polygons->path_count == 0 || shape_is_rectangle(polygons))
        return STATUS_SUCCESS;
    if (geos == NULL)
        geos = GEOS_init_r();
    WRITTEN(job, wkb_write, polygons, &wkb);

    GEOSGeometry *geometry = GEOSGeomFromWKB_buf_r(geos, wkb.data, wkb.length);
    bool valid = geometry != NULL && GEOSisValid_r(geos, geometry) == 1;

    if (geometry != NULL)
        GEOSGeom_destroy_r(geos, geometry);
    return valid ? STATUS_SUCCESS : stored_damaged(job, "a polygon is not valid");
}

static Status
check_text(Job *job, const char *text)
{
    return is_utf8(text) ? STATUS_SUCCESS : stored_damaged(job, "a text is not UTF-8");
}

static Status
check_labels(Job *job, const Labels *labels)
{
    for (size_t i = 0; i < labels->count; i++)
        TRY(check_text(job, labels->names[i]));
    return STATUS_SUCCESS;
}

static Status
check_region(Job *job, const Region *region)
{
    TRY(region_verify(job, region));
    TRY(accept_polygons(job, &region->shape));
    return region->projection != NULL ? accept_polygons(job, &region->outline) : STATUS_SUCCESS;
}

static Status
check_pattern(Job *job, const Pattern *pattern)
{
    TRY(pattern_verify(job, pattern));
    return check_region(job, pattern->region);
}

static Status
check_covariate(Job *job, const Covariate *covariate)
{
    const Zones *zones = covariate->zones;

    TRY(check_text(job, covariate->name));
    if (covariate->features != NULL && covariate->features->polygons != NULL)
        TRY(accept_polygons(job, &covariate->features->polygons->shape));
    for (size_t i = 0; zones != NULL && i < zones->count; i++)
        TRY(accept_polygons(job, &zones->shapes[i]));
    return zones != NULL ? check_labels(job, &zones->factor.labels) : STATUS_SUCCESS;
}

Status
accept_pattern(Job *job, ByteReader reader, Pattern *pattern)
{
    TRY(pattern_read_any(job, &reader, pattern));
    TRY(stored_check_end(job, &reader));
    return check_pattern(job, pattern);
}

Status
accept_covariate(Job *job, ByteReader reader, Covariate *covariate)
{
    TRY(covariate_read(job, &reader, covariate));
    TRY(stored_check_end(job, &reader));
    return check_covariate(job, covariate);
}

Status
accept_model(Job *job, ByteReader reader, Model *model)
{
    TRY(model_read(job, &reader, model));
    TRY(stored_check_end(job, &reader));
    TRY(check_pattern(job, model->pattern));
    for (size_t i = 0; i < model->trend.covariates.count; i++)
        TRY(check_covariate(job, &model->trend.covariates.items[i]));

    Labels labels = model_own_labels(model);

    TRY(check_labels(job, &labels));
    return check_text(job, model->trend.formula.source);
}

Status
accept_partial(Job *job, ByteReader reader, Partial *partial)
{
    TRY(partial_read(job, &reader, partial));
    TRY(partial_index_region(job, partial));
    TRY(check_region(job, partial->region));
    if (partial->kind->has_tile)
        TRY(accept_polygons(job, &partial->tile));
    return partial->kind->verify != NULL ? partial->kind->verify(job, partial) : STATUS_SUCCESS;
}

Status
require_restorable_pattern(Job *job, const Pattern *pattern)
{
    ByteReader stored;
    Pattern restored;

    WRITTEN(job, pattern_write, pattern, &stored);
    MUST(job, accept_pattern(job, stored, &restored));
    return STATUS_SUCCESS;
}

Status
require_restorable_model(Job *job, const Model *model)
{
    ByteReader stored, again;
    Model restored;

    if (model == NULL)
        return STATUS_SUCCESS;
    WRITTEN(job, model_write, model, &stored);
    MUST(job, accept_model(job, stored, &restored));
    WRITTEN(job, model_write, &restored, &again);
    REQUIRE(same_bytes(stored, again));
    return STATUS_SUCCESS;
}
