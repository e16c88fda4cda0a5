/* Pictures of patterns, rasters and models, and the report. */
#include "pg/plot.h"

#include "utils/builtins.h"

#include "core/plot/model_plot.h"
#include "core/plot/pattern_plot.h"
#include "core/plot/raster_plot.h"
#include "core/plot/report.h"
#include "pg/model.h"
#include "pg/pattern.h"
#include "pg/spatial.h"

#define DEFAULT_REPORT_NSIM 99

Datum
return_markup(Call *call, Status status, const Markup *out)
{
    call_check(call, status);
    return PointerGetDatum(cstring_to_text_with_len(out->data, (int) out->length));
}

SQL_FUNCTION(pp_plot_pattern)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    Markup out = {.job = call->job};

    if (pattern == NULL)
        return return_null(call);
    return return_markup(call, plot_pattern(&out, pattern, arg_text(call, "title", NULL)), &out);
}

SQL_FUNCTION(pp_plot_raster)
{
    if (!arg_given(call, "raster"))
        return return_null(call);

    RasterBand band = raster_band_from_datum(call, arg_datum(call, "raster"), 1);
    Markup out = {.job = call->job};

    return return_markup(call, plot_band(&out, &band, NULL, "value", arg_text(call, "title", NULL)),
                         &out);
}

SQL_FUNCTION(pp_plot_model)
{
    const Model *model = arg_model_with_residuals(call);
    Markup out = {.job = call->job};

    if (model == NULL)
        return return_null(call);
    return return_markup(call, plot_model(&out, model, arg_text(call, "title", NULL)), &out);
}

SQL_FUNCTION(pp_report)
{
    size_t nsim =
        arg_integer(call, "nsim", REPORT_MIN_SIMULATIONS, MAX_SIMULATIONS, DEFAULT_REPORT_NSIM);
    const Pattern *pattern = arg_pattern(call, "pattern");
    Markup out = {.job = call->job};

    if (pattern == NULL)
        return return_null(call);

    /* pp_envelope's purpose, so that a seed gives it the report's simulations. */
    Random random = arg_random(call, "pp_envelope");

    return return_markup(
        call, write_report(&out, pattern, arg_text(call, "title", NULL), nsim, &random), &out);
}
