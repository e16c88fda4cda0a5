#include "pg/types/curve.h"

#include "core/envelope/envelope.h"
#include "core/model/raster_intensity.h"
#include "core/summary/hazard.h"
#include "core/summary/statistics.h"
#include "pg/types/model.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

CurveRequest
arg_curve_request(Call *call, const Statistic *statistic)
{
    CurveRequest request = curve_request_default(statistic);

    request.rmax = arg_positive(call, "rmax", NAN);
    request.steps = arg_integer(call, "steps", 1, CURVE_MAX_STEPS, CURVE_DEFAULT_STEPS);
    request.r = arg_floats(call, "r", false, &request.r_count);
    if (arg_declared(call, "correction"))
        request.corrections = arg_text(call, "correction", NULL);
    if (arg_declared(call, "from_type"))
    {
        request.from_type = arg_text(call, "from_type", NULL);
        request.to_type = arg_text(call, "to_type", NULL);
    }
    if (arg_declared(call, "bandwidth"))
        request.bandwidth = arg_positive(call, "bandwidth", NAN);
    if (arg_declared(call, "spacing"))
        request.spacing = arg_positive(call, "spacing", NAN);
    if (arg_declared(call, "pooled"))
        request.pooled = arg_bool(call, "pooled", false);
    if (arg_declared(call, "test_function"))
        request.test_function = arg_word(call, "test_function", test_function_words, 0);
    return request;
}

static bool
is_passed(Call *call, const char *name)
{
    return arg_declared(call, name) && arg_given(call, name);
}

CurveRequest
arg_statistic_request(Call *call, const char *fallback)
{
    static const struct
    {
        const char *name;
        CurveOption option;
    } options[] = {{"bandwidth", OPTION_BANDWIDTH},        {"spacing", OPTION_SPACING},
                   {"intensity", OPTION_INTENSITY},        {"sigma", OPTION_INTENSITY},
                   {"renormalise", OPTION_INTENSITY},      {"pooled", OPTION_POOLED},
                   {"test_function", OPTION_TEST_FUNCTION}};
    const Statistic *statistic;

    call_check(call, statistic_find(call->job, arg_text(call, "statistic", fallback), &statistic));
    for (size_t i = 0; i < lengthof(options); i++)
        if (is_passed(call, options[i].name) && !(statistic->options & options[i].option))
            raise_invalid(errmsg("%s cannot be given for the statistic %s", options[i].name,
                                 statistic->name));
    return arg_curve_request(call, statistic);
}

static const RasterBand *
arg_intensity_band(Call *call, const Pattern *pattern, CurveRequest *request)
{
    RasterBand *band = palloc(sizeof *band);
    bool keeps_scale = is_passed(call, "renormalise") && !request->renormalise;
    Pattern points;

    *band = arg_band_over(call, "intensity", pattern->region, "the pattern");
    call_check(call, points_of_intensity(call->job, NULL, pattern, request, &points));
    call_check(call, band_match_count(call->job, &points, !keeps_scale, band));
    request->intensity = intensity_of_band(band);
    request->intensity.population = intensity_population(NULL, pattern, request);
    return band;
}

const RasterBand *
arg_intensity_source(Call *call, const Pattern *pattern, const Model *model, CurveRequest *request)
{
    if (!(request->statistic->options & OPTION_INTENSITY))
        return NULL;
    call_check(call, check_planar(call->job, pattern, "this statistic"));
    if (is_passed(call, "intensity") + is_passed(call, "sigma") + (model != NULL) > 1)
        raise_invalid(errmsg("only one of intensity, model and sigma can be given"));
    request->renormalise = is_passed(call, "renormalise")
                               ? arg_bool(call, "renormalise", true)
                               : request->statistic != &statistic_k_scaled;
    if (is_passed(call, "intensity"))
        return arg_intensity_band(call, pattern, request);
    if (model != NULL)
    {
        call_check(call, intensity_of_fit(call->job, model, pattern, request, &request->intensity));
        return NULL;
    }

    KernelIntensity *kernel = palloc(sizeof *kernel);

    *kernel = (KernelIntensity){.sigma = is_passed(call, "sigma") ? arg_positive(call, "sigma", NAN)
                                                                  : NAN,
                                .edge = EDGE_UNIFORM,
                                .warns_of_bias = request->repeats == 1};
    request->intensity = intensity_by_kernel(kernel);
    return NULL;
}

const Model *
arg_model_for(Call *call, const Pattern **pattern)
{
    const Model *model = arg_declared(call, "model") ? arg_model(call, "model") : NULL;

    if (model == NULL)
        return NULL;
    call_check(call, check_planar(call->job, *pattern, "a model"));

    const Projection *plane = model->pattern->region->projection;

    check_same_srid("the model", pattern_srid(model->pattern), "the pattern",
                    pattern_srid(*pattern));
    if (!same_plane(plane, (*pattern)->region->projection))
    {
        Pattern *moved = palloc(sizeof *moved);

        *moved = pattern_in_region(call, *pattern,
                                   region_on_plane(call, &(*pattern)->region->outline, plane));
        *pattern = moved;
    }
    return model;
}

void
row_of_curve(Rows *rows, const CurvePlan *plan, const double *estimates, const double *theo,
             size_t i)
{
    row_float(rows, plan->r[i % plan->count]);
    row_float(rows, estimates[i]);
    row_float(rows, theo[i % plan->count]);
    row_text(rows, curve_correction_name(plan, i / plan->count));
    row_end(rows);
}

Datum
return_curve_rows(Call *call, const CurvePlan *plan, const double *estimates, const double *theo)
{
    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < plan->correction_count * plan->count; i++)
        row_of_curve(rows, plan, estimates,
                     theo != NULL ? theo + (i - i % plan->count) : plan->theo, i);
    return rows_end(rows);
}

Datum
return_estimates(Call *call, CurveRequest *request, bool as_hazard)
{
    bool takes_3d = request->statistic->theo_3d != NULL && !as_hazard;
    const Pattern *pattern = (takes_3d ? arg_any_pattern : arg_pattern)(call, "pattern");
    CurvePlan plan;
    double *estimates;

    if (pattern == NULL)
        return return_no_rows(call);

    const Model *model = arg_model_for(call, &pattern);

    arg_intensity_source(call, pattern, model, request);
    call_check(call, curve_plan(call->job, pattern, request, &plan));
    call_check(call, ALLOCATE(call->job, estimates, plan.correction_count * plan.count));
    call_check(call, as_hazard ? hazard_estimate(call->job, &plan, pattern, estimates)
                               : curve_estimate(call->job, &plan, pattern, estimates));
    return return_curve_rows(call, &plan, estimates, NULL);
}

Datum
return_curves(Call *call, const Statistic *statistic)
{
    CurveRequest request = arg_curve_request(call, statistic);

    return return_estimates(call, &request, false);
}
