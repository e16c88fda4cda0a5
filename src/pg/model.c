/* The pp_model type: fitting one, and reading what it says. */
#include "pg/model.h"

#include "pg/covariate.h"
#include "pg/pattern.h"
#include "pg/spatial.h"
#include "pg/stored.h"

/* The 97.5% quantile of the standard normal distribution. */
#define Z_95 1.959963984540054

const Model *
arg_model(Call *call, const char *name)
{
    if (!arg_given(call, name))
        return NULL;

    ByteReader reader = stored_reader(arg_datum(call, name));
    Model *model = palloc(sizeof *model);

    call_check(call, model_read(call->job, &reader, model));
    call_check(call, stored_check_end(call->job, &reader));
    return model;
}

static void
check_external_model(Call *call, ByteReader *reader)
{
    Model model;

    call_check(call, model_read(call->job, reader, &model));
    verify_pattern(call, model.pattern);
    (void) server_from_utf8(model.trend.formula.source); /* which checks the encoding */
}

STORED_TYPE_INPUT(pp_model, check_external_model)

static void
write_model(ByteWriter *writer, const void *model)
{
    model_write(writer, model);
}

SQL_FUNCTION(pp_fit)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    const Model *model;

    if (pattern == NULL)
        return return_null(call);
    call_check(call, model_fit(call->job, pattern, arg_text(call, "formula", "1"),
                               arg_covariates(call, "covariates", pattern_srid(pattern)), &model));
    return model != NULL ? stored_datum(write_model, model) : return_null(call);
}

SQL_FUNCTION(pp_coef)
{
    const Model *model = arg_model(call, "model");
    Estimates estimates;

    if (model == NULL)
        return return_no_rows(call);
    call_check(call, model_estimates(call->job, model, &estimates));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < estimates.count; i++)
    {
        double value = estimates.values[i], error = estimates.errors[i];

        row_text(rows, model->trend.formula.columns[i].name);
        row_float(rows, value);
        row_float(rows, error);
        row_float(rows, value / error);
        row_float(rows, erfc(fabs(value / error) * M_SQRT1_2));
        row_float(rows, value - Z_95 * error);
        row_float(rows, value + Z_95 * error);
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
            row_text(rows, model->trend.formula.columns[i].name);
            row_text(rows, model->trend.formula.columns[j].name);
            row_float(rows, estimates.covariance[i * estimates.count + j]);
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
        row_integer(rows, (int64) model->trend.basis.count);
        row_float(rows, model->log_likelihood);
        row_float(rows, model_aic(model));
        row_bool(rows, model->converged);
        row_integer(rows, model->iterations);
    }
    row_end(rows);
    return rows_end(rows);
}

SQL_FUNCTION(pp_predict)
{
    const Model *model = arg_model(call, "model");
    Raster raster;

    if (model == NULL)
        return return_null(call);

    PixelGrid grid = arg_pixel_grid(call, model->pattern->region);

    call_check(call, model_predict(call->job, model, &grid, &raster));
    return return_raster(call, &raster);
}
