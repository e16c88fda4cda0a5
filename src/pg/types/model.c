/* The pp_model type: fitting one, and reading what it says. */
#include "pg/types/model.h"

#include "core/model/cluster/cluster_variance.h"
#include "core/model/gibbs/gibbs_predict.h"
#include "pg/functions/gibbs_model.h"
#include "pg/runtime/stored.h"
#include "pg/types/covariate.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

const Model *
model_from_bytes(Call *call, ByteReader reader)
{
    Model *model = palloc(sizeof *model);

    call_check(call, model_read(call->job, &reader, model));
    call_check(call, stored_check_end(call->job, &reader));
    return model;
}

const Model *
arg_model(Call *call, const char *name)
{
    return arg_given(call, name) ? model_from_bytes(call, stored_reader(arg_datum(call, name)))
                                 : NULL;
}

const Model *
arg_model_type(Call *call, const Model *model)
{
    if (model == NULL || !arg_given(call, "type"))
        return model;
    if (model->trend.types == NULL)
        raise_invalid(errmsg("type cannot be given, since the model has no types"),
                      errhint("Put type in the formula, as in 'type + x'."));
    call_check(call, model_of_type(call->job, model, arg_text(call, "type", NULL), &model));
    return model;
}

static void
check_external_model(Call *call, ByteReader *reader)
{
    Model model;

    call_check(call, model_read(call->job, reader, &model));
    verify_pattern(call, model.pattern);
    for (size_t i = 0; i < model.trend.covariates.count; i++)
        verify_covariate(call, &model.trend.covariates.items[i]);
    for (size_t i = 0; model.gibbs != NULL && i < model.gibbs->interaction.types.count; i++)
        (void) server_from_utf8(model.gibbs->interaction.types.names[i]);
    (void) server_from_utf8(model.trend.formula.source); /* which checks the encoding */
}

STORED_TYPE_INPUT(pp_model, check_external_model)

static void
write_model(ByteWriter *writer, const void *model)
{
    model_write(writer, model);
}

const Model *
arg_model_with_residuals(Call *call)
{
    const Model *model = arg_model(call, "model");

    if (model == NULL || !isnan(model->log_likelihood))
        return model;
    job_warn(call->job, NULL, "the model has no estimates, so it has no residuals");
    return NULL;
}

Datum
return_model(Call *call, const Model *model)
{
    return model != NULL ? stored_datum(write_model, model) : return_null(call);
}

SQL_FUNCTION(pp_fit)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    const Model like = {.family = FAMILY_POISSON, .pattern = pattern, .gibbs = arg_gibbs(call)};
    const Model *model;

    if (pattern == NULL)
        return return_null(call);
    call_check(call, model_fit_like(call->job, &like, arg_text(call, "formula", "1"),
                                    arg_covariates(call, "covariates", pattern->region), &model));
    return return_model(call, model);
}

SQL_FUNCTION(pp_fit_pixels)
{
    static const Word links[] = {
        {"logit", FAMILY_PIXELS_LOGIT}, {"cloglog", FAMILY_PIXELS_CLOGLOG}, {NULL, 0}};
    Model like = {.family = arg_word(call, "link", links, FAMILY_PIXELS_LOGIT),
                  .pattern = arg_pattern(call, "pattern")};
    double pixel_size = arg_positive(call, "pixel_size", NAN);
    const Model *model;
    PixelGrid grid;

    if (like.pattern == NULL)
        return return_null(call);
    arg_require(call, "formula");
    call_check(call, pixel_grid_over(call->job, like.pattern->region, pixel_size, &grid));
    like.pixel_size = grid.pixel_width;
    call_check(call,
               model_fit_like(call->job, &like, arg_text(call, "formula", NULL),
                              arg_covariates(call, "covariates", like.pattern->region), &model));
    return return_model(call, model);
}

SQL_FUNCTION(pp_coef)
{
    const Model *model = arg_model(call, "model");
    Estimates estimates;

    if (model == NULL)
        return return_no_rows(call);
    call_check(call, model_estimates(call->job, model, &estimates));

    Rows *rows = rows_begin(call);
    double df = model_error_df(model), quantile = model_error_quantile(model);

    for (size_t i = 0; i < estimates.count; i++)
    {
        double value = estimates.values[i], error = estimates.errors[i], z = value / error;

        row_text(rows, estimates.names[i]);
        row_float(rows, value);
        row_float(rows, error);
        row_float(rows, z);
        row_float(rows, isinf(df) ? erfc(fabs(z) * M_SQRT1_2) : wald_tail(z * z, 1, df));
        row_float(rows, value - quantile * error);
        row_float(rows, value + quantile * error);
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_vcov)
{
    const Model *model = arg_model(call, "model");
    Estimates estimates;

    if (model == NULL)
        return return_no_rows(call);
    call_check(call, model_estimates(call->job, model, &estimates));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < estimates.count; i++)
        for (size_t j = 0; j < estimates.count; j++)
        {
            row_text(rows, estimates.names[i]);
            row_text(rows, estimates.names[j]);
            row_float(rows, estimates_covariance(&estimates, i, j));
            row_end(rows);
        }
    return rows_end(rows);
}

SQL_FUNCTION(pp_fit_summary)
{
    const Model *model = arg_model(call, "model");
    Rows *rows = rows_begin(call);

    if (model != NULL)
    {
        row_text(rows, model_family_name(model));
        row_text(rows, model->trend.formula.text);
        row_integer(rows, (int64) model->point_count);
        row_integer(rows, (int64) trend_function_count(&model->trend));
        row_float(rows, model->clustering != NULL ? NAN : model->log_likelihood);
        row_float(rows, model_aic(model));
        row_bool(rows, model->converged);
        row_integer(rows, model->iterations);
    }
    row_end(rows);
    return rows_end(rows);
}

SQL_FUNCTION(pp_predict)
{
    Predicted what = arg_word(call, "what", predicted_words, PREDICTED_INTENSITY);
    const Model *model = arg_model_type(call, arg_model(call, "model"));
    bool with_errors = arg_bool(call, "se", false);
    Raster raster;

    if (model == NULL)
        return return_null(call);
    if (with_errors && model->gibbs != NULL && what != PREDICTED_TREND)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("a Gibbs model has standard errors only for its trend"),
                errhint("Add what => 'trend', or leave out se."));

    PixelGrid grid = arg_pixel_grid(call, model->pattern->region);

    call_check(call, model_predicting(call->job, model, what, &model));
    call_check(call, model_predict(call->job, model, &grid, with_errors, &raster));
    return return_raster(call, &raster);
}
