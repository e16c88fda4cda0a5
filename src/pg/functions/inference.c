/* Comparing fitted models, and what they say about places, areas and covariates. */
#include "core/diagnostics/selection.h"
#include "core/model/effect.h"
#include "core/model/estimates.h"
#include "core/model/extent.h"
#include "pg/postgis/cutter.h"
#include "pg/postgis/plain_point.h"
#include "pg/postgis/postgis.h"
#include "pg/runtime/rows.h"
#include "pg/runtime/test_result.h"
#include "pg/types/model_cache.h"
#include "pg/types/spatial.h"

SQL_FUNCTION(pp_anova)
{
    const Model *inner = arg_model(call, "smaller"), *outer = arg_model(call, "larger");
    TestResult result;

    if (inner == NULL || outer == NULL)
        return return_test_of_null(call, anova_blank(),
                                   inner == NULL ? "smaller model" : "larger model");
    call_check(call, model_anova(call->job, inner, outer, &result));
    return return_test(call, &result);
}

SQL_FUNCTION(pp_step)
{
    const Model *model = arg_model(call, "model");

    if (model != NULL)
        call_check(call, model_step(call->job, model, &model));
    return return_model(call, model);
}

SQL_FUNCTION(pp_effect)
{
    const Model *model = arg_model(call, "model");
    Effect effect;

    if (model == NULL)
        return return_no_rows(call);
    arg_require(call, "covariate");
    call_check(call, model_effect(call->job, model, arg_text(call, "covariate", NULL), &effect));

    Rows *rows = rows_begin(call);

    for (const EffectRow *row = effect.rows; row < effect.rows + effect.count; row++)
    {
        row_float(rows, row->z);
        row_float(rows, row->estimate);
        row_float(rows, row->low);
        row_float(rows, row->high);
        row_text(rows, row->level);
        row_end(rows);
    }
    return rows_end(rows);
}

/* Gives false for an empty geometry. */
static bool
read_place(Call *call, Datum geometry, const Region *region, double *x, double *y)
{
    int32 srid;

    if (!read_plain_point(geometry, &srid, x, y))
    {
        Shape shape = shape_from_geometry(call, geometry);

        call_check(call, shape_check_points(call->job, &shape));
        if (shape.vertex_count == 0)
            return false;
        if (shape.vertex_count > 1)
            raise_invalid(errmsg("geom must be one point, not %zu", shape.vertex_count),
                          errhint("Give each a row of its own with ST_Dump."));
        srid = shape.srid;
        *x = shape.x[0];
        *y = shape.y[0];
    }
    check_same_srid("the point", srid, "the model", region->shape.srid);
    call_check(call, check_coordinates(call->job, *x, *y));
    call_check(call, region_place_onto_plane(call->job, region, *x, *y, x, y));
    return true;
}

/* A term that the region cannot determine, such as a zone beyond it, can matter outside it. */
static void
warn_of_missing_terms(Call *call, const Model *model)
{
    const Formula *formula = &model->trend.formula;

    for (size_t i = 0; i < formula->column_count; i++)
        if (model->trend.aliased[i])
        {
            job_warn(call->job, NULL,
                     "the model has no estimate for \"%s\", so its prediction outside the region "
                     "may mislead",
                     formula->columns[i].name);
            return;
        }
}

SQL_FUNCTION(pp_predict_at)
{
    const Model *model = arg_model_type(call, arg_cached_model(call, "model"));
    double x, y, intensity;

    if (model == NULL)
        return return_null(call);
    if (!arg_given(call, "geom") ||
        !read_place(call, arg_datum(call, "geom"), model->pattern->region, &x, &y))
        return return_null(call);
    call_check(call, model_intensity_at(call->job, model, &x, &y, 1, &intensity));
    if (!isnan(intensity) && !region_contains(model->pattern->region, x, y))
        warn_of_missing_terms(call, model);
    return float_or_null(call, intensity);
}

/* A smaller share of an area is put down to rounding. */
static double
negligible_share(const Region *area)
{
    return 1e-6 + region_negligible_area(area) / area->area;
}

static void
warn_of_extrapolation(Call *call, const Model *model, const Region *area)
{
    Shape inside =
        shape_from_geometry(call, cutter_cut(cutter_create(model->pattern->region), &area->shape));
    double outside = 1 - shape_area(&inside) / area->area;

    if (outside <= negligible_share(area))
        return;
    warn_of_missing_terms(call, model);
    job_warn(call->job, "To leave that part out, use ST_Intersection with the region.",
             "%.3g%% of the area lies outside the model's region, where it can only extrapolate",
             100 * outside);
}

SQL_FUNCTION(pp_expected_count)
{
    const Model *model = arg_cached_model(call, "model");
    ExpectedCount result;

    if (model == NULL || !arg_given(call, "area"))
        return return_null(call);
    if (DatumGetBool(POSTGIS_CALL("st_isempty", typed_geometry(arg_datum(call, "area")))))
        return float_or_null(call, 0);

    Shape shape = polygons_from_geometry(call, arg_datum(call, "area"), "the area");

    check_same_srid("the area", shape.srid, "the model", pattern_srid(model->pattern));

    const Region *area = area_on_plane(call, &shape, model->pattern->region->projection);

    call_check(call, model_expected_count(call->job, model, area, &result));

    double missing = result.missing_area / area->area;

    if (isnan(result.count) || (result.count == 0 && missing > 0.5))
        return return_null(call);
    if (missing > negligible_share(area))
        job_warn(call->job, NULL,
                 "the count leaves out %.3g%% of the area, where a covariate has no value",
                 100 * missing);
    warn_of_extrapolation(call, model, area);
    warn_of_unsettled_count(call->job, result.error);
    return float_or_null(call, result.count);
}

SQL_FUNCTION(pp_parameters)
{
    const Model *model = arg_model(call, "model");
    Parameters parameters;

    if (model == NULL)
        return return_no_rows(call);
    call_check(call, model_parameters(call->job, model, &parameters));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < parameters.count; i++)
    {
        row_text(rows, parameters.items[i].name);
        row_float(rows, parameters.items[i].value);
        row_end(rows);
    }
    return rows_end(rows);
}
