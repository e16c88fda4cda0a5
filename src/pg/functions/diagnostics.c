/* How the intensity depends on a covariate, and the residuals of a model. */
#include "pg/types/covariate.h"

#include "core/diagnostics/covariate_effect.h"
#include "core/diagnostics/residuals.h"
#include "core/summary/curve.h"
#include "pg/runtime/test_result.h"
#include "pg/types/density_options.h"
#include "pg/types/model.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

#define DEFAULT_QQ_NSIM 99

static Datum
return_covariate_curve(Call *call, const CovariateCurve *curve)
{
    Rows *rows = rows_begin(call);

    for (size_t k = 0; k < curve->count; k++)
    {
        row_float(rows, curve->z[k]);
        row_float(rows, curve->value[k]);
        row_float(rows, curve->lo[k]);
        row_float(rows, curve->hi[k]);
        row_end(rows);
    }
    return rows_end(rows);
}

static const Exposure *
arg_exposure(Call *call, const Pattern *pattern, const Model *model)
{
    const Covariate *covariate = arg_numeric_covariate(call, 1, model, pattern->region);
    Exposure *exposure = palloc(sizeof *exposure);

    call_check(call, exposure_build(call->job, pattern, model, covariate, exposure));
    return exposure;
}

SQL_FUNCTION(pp_rhohat)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    double bandwidth = arg_positive(call, "bandwidth", NAN);
    size_t steps = arg_integer(call, "steps", 1, CURVE_MAX_STEPS, CURVE_DEFAULT_STEPS);
    CovariateCurve curve = {0};

    if (pattern != NULL)
        call_check(call,
                   rhohat(call->job, arg_exposure(call, pattern, NULL), bandwidth, steps, &curve));
    return return_covariate_curve(call, &curve);
}

SQL_FUNCTION(pp_covariate_test)
{
    CovariateTest test = arg_word(call, "test", covariate_test_words, COVARIATE_KS);
    Direction direction = arg_word(call, "alternative", direction_words, DIRECTION_EITHER);
    const char *subject = arg_declared(call, "model") ? "model" : "pattern";
    TestResult result = covariate_test_blank(test, direction);

    if (!arg_given(call, subject))
        return return_test_of_null(call, result, subject);

    const Model *model = arg_declared(call, "model") ? arg_model(call, "model") : NULL;
    const Pattern *pattern = model != NULL ? model->pattern : arg_pattern(call, "pattern");

    if (model != NULL && isnan(model->log_likelihood))
        test_note(&result, "the model has no estimates");
    else
        call_check(call, covariate_test(call->job, arg_exposure(call, pattern, model), test,
                                        direction, &result));
    return return_test(call, &result);
}

SQL_FUNCTION(pp_lurking)
{
    ResidualKind kind = arg_word(call, "kind", residual_kind_words, RESIDUAL_RAW);
    const Model *model = arg_model_with_residuals(call);
    CovariateCurve curve = {0};

    if (model != NULL)
        call_check(call, lurking_curve(call->job, arg_exposure(call, model->pattern, model), kind,
                                       &curve));
    return return_covariate_curve(call, &curve);
}

SQL_FUNCTION(pp_residual_density)
{
    ResidualKind kind = arg_word(call, "kind", residual_kind_words, RESIDUAL_RAW);
    DensityOptions options = arg_density_options(call);
    const Model *model = arg_model_with_residuals(call);
    Raster raster;

    if (model == NULL)
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, model->pattern->region);

    call_check(call, residual_raster(call->job, model, kind, options, &grid, &raster));
    return raster.band_count > 0 ? return_raster(call, &raster) : return_null(call);
}

SQL_FUNCTION(pp_residual_qq)
{
    size_t nsim = arg_integer(call, "nsim", 1, MAX_SIMULATIONS, DEFAULT_QQ_NSIM);
    ResidualKind kind = arg_word(call, "kind", residual_kind_words, RESIDUAL_RAW);
    double sigma = arg_positive(call, "sigma", NAN);
    const Model *model = arg_model_with_residuals(call);
    ResidualQuantiles quantiles;

    if (model == NULL)
        return return_no_rows(call);

    Random random = arg_random(call, "pp_residual_qq");

    call_check(call, residual_quantiles(call->job, model, kind, sigma, nsim, &random, &quantiles));
    return return_covariate_curve(call, &(CovariateCurve){quantiles.count, quantiles.expected,
                                                          quantiles.observed, quantiles.lo,
                                                          quantiles.hi});
}
