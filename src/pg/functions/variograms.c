/* Variograms, and the covariance models that are fitted to them. */
#include "core/surface/variogram_fit.h"
#include "pg/types/covariance.h"
#include "pg/types/pattern.h"

static VariogramOptions
arg_variogram_options(Call *call)
{
    VariogramOptions options = {.rmax = arg_positive(call, "rmax", NAN)};

    options.bins = arg_integer(call, "bins", 1, MAX_VARIOGRAM_BINS, DEFAULT_VARIOGRAM_BINS);
    options.formula = arg_text(call, "formula", "1");
    return options;
}

SQL_FUNCTION(pp_variogram)
{
    VariogramOptions options = arg_variogram_options(call);
    const Pattern *pattern = arg_pattern(call, "pattern");
    Variogram variogram;

    options.kind = arg_word(call, "kind", variogram_kind_words, VARIOGRAM_SEMIVARIANCE);
    if (pattern == NULL)
        return return_no_rows(call);
    call_check(call, variogram_estimate(call->job, pattern, &options, &variogram));

    Rows *rows = rows_begin(call);

    for (size_t k = 0; k < variogram.count; k++)
    {
        row_float(rows, variogram.bins[k].r);
        row_float(rows, variogram.bins[k].estimate);
        row_integer(rows, (int64) variogram.bins[k].pairs);
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_fit_variogram)
{
    VariogramOptions options = arg_variogram_options(call);
    VariogramModel model = {
        arg_word(call, "family", all_correlation_words, CORRELATION_EXPONENTIAL),
        arg_finite(call, "nugget", NAN), arg_finite(call, "smoothness", NAN)};
    const Pattern *pattern = arg_pattern(call, "pattern");
    Covariance fit;

    if (pattern == NULL)
        return return_null(call);
    call_check(call, variogram_fit(call->job, pattern, &options, model, &fit));
    return isnan(fit.correlation.scale) ? return_null(call) : covariance_datum(&fit);
}

SQL_FUNCTION(pp_covariance_parameters)
{
    const Covariance *covariance = arg_covariance(call, "covariance");
    Rows *rows = rows_begin(call);

    for (size_t i = 0; covariance != NULL && i < COVARIANCE_PARAMETERS; i++)
    {
        if (isnan(covariance_parameter(covariance, i)))
            continue;
        row_text(rows, covariance_parameter_names[i]);
        row_float(rows, covariance_parameter(covariance, i));
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_semivariance)
{
    const Covariance *covariance = arg_covariance(call, "covariance");
    double r = arg_finite(call, "r", NAN);

    if (covariance == NULL || isnan(r))
        return return_null(call);
    if (r < 0)
        raise_invalid(errmsg("r must not be negative, but is %g", r));
    return float_or_null(call, covariance_semivariance(covariance, r));
}
