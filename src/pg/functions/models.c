/* Fitting a model, and reading what it says. */
#include "core/model/estimates.h"
#include "core/model/gibbs/gibbs_fit.h"
#include "core/model/poisson/pixels.h"
#include "core/model/poisson/poisson.h"
#include "pg/types/covariate.h"
#include "pg/types/interaction.h"
#include "pg/types/model.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

/* From `interaction`, `method` and `seed`; NULL without an interaction. */
static const Gibbs *
arg_gibbs(Call *call)
{
    static const Word methods[] = {
        {"mpl", GIBBS_PSEUDOLIKELIHOOD}, {"huang-ogata", GIBBS_HUANG_OGATA}, {NULL, 0}};
    const Interaction *interaction = arg_interaction(call, "interaction");
    GibbsMethod method = arg_word(call, "method", methods, GIBBS_PSEUDOLIKELIHOOD);

    if (interaction == NULL && arg_given(call, "method"))
        raise_invalid(errmsg("method cannot be given without an interaction"),
                      errhint("A Poisson process is fitted by maximum likelihood."));
    if (method != GIBBS_HUANG_OGATA && arg_given(call, "seed"))
        raise_invalid(errmsg("seed cannot be given, since this fit draws nothing at random"),
                      errhint("It is for method => 'huang-ogata'."));
    if (interaction == NULL)
        return NULL;

    Gibbs *gibbs = palloc(sizeof *gibbs);

    gibbs_warn_of_given_parameters(call->job, interaction);
    *gibbs = (Gibbs){.interaction = *interaction, .method = method};
    if (method == GIBBS_HUANG_OGATA)
    {
        Random random = arg_random(call, "pp_fit");

        gibbs->seed = random_bits(&random);
    }
    return gibbs;
}

SQL_FUNCTION(pp_fit)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    const Gibbs *gibbs = arg_gibbs(call);
    const Model *model;

    if (pattern == NULL)
        return return_null(call);

    Covariates covariates = arg_covariates(call, "covariates", pattern->region);
    const char *formula = arg_text(call, "formula", "1");

    call_check(call, gibbs != NULL
                         ? model_fit_gibbs(call->job, pattern, gibbs, formula, covariates, &model)
                         : model_fit(call->job, pattern, formula, covariates, &model));
    return return_model(call, model);
}

SQL_FUNCTION(pp_fit_pixels)
{
    static const Word links[] = {{"logit", LINK_LOGIT}, {"cloglog", LINK_CLOGLOG}, {NULL, 0}};
    PixelLink link = arg_word(call, "link", links, LINK_LOGIT);
    const Pattern *pattern = arg_pattern(call, "pattern");
    double pixel_size = arg_positive(call, "pixel_size", NAN);
    const Model *model;
    PixelGrid grid;

    if (pattern == NULL)
        return return_null(call);
    arg_require(call, "formula");
    call_check(call, pixel_grid_over(call->job, pattern->region, pixel_size, &grid));
    call_check(call, model_fit_pixels(call->job, pattern, (PixelRegression){link, grid.pixel_width},
                                      arg_text(call, "formula", NULL),
                                      arg_covariates(call, "covariates", pattern->region), &model));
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
        row_float(rows, model_own_likelihood(model));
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
    if (with_errors)
        call_check(call, model_require_errors(call->job, model, what));

    PixelGrid grid = arg_pixel_grid(call, model->pattern->region);

    call_check(call, model_predicting(call->job, model, what, &model));
    call_check(call, model_predict(call->job, model, &grid, with_errors, &raster));
    return return_raster(call, &raster);
}
