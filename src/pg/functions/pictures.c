/* Pictures of patterns, rasters and models, and the report. */
#include "core/plot/model_plot.h"
#include "core/plot/pattern_plot.h"
#include "core/plot/raster_plot.h"
#include "core/plot/report.h"
#include "pg/postgis/postgis.h"
#include "pg/postgis/reference_system.h"
#include "pg/types/markup.h"
#include "pg/types/model.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

#define DEFAULT_REPORT_NSIM 99

/* PROJ's symbol. A unit that it gives only as a factor stays unnamed. */
static const char *
unit_of(const char *proj_text)
{
    const char *symbol = strstr(proj_text, "+units=");

    if (symbol == NULL || strstr(proj_text, "+to_meter=") != NULL)
        return NULL;
    symbol += strlen("+units=");
    symbol = utf8_from_server(pnstrdup(symbol, strcspn(symbol, " ")));
    return strcmp(symbol, "us-ft") == 0 ? "US ft" : symbol;
}

static Ground
ground_of_srid(int32 srid)
{
    char *proj_text, *wkt;

    if (srid == 0)
        return (Ground){0};
    lookup_reference_system(srid, &proj_text, &wkt);
    return (Ground){.unit = unit_of(proj_text)};
}

static Ground
ground_of_pattern(const Pattern *pattern)
{
    if (pattern->region->projection != NULL)
        return (Ground){.unit = "m", .projection = pattern->region->projection};
    return ground_of_srid(pattern_srid(pattern));
}

SQL_FUNCTION(pp_plot_pattern)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    Markup out = {.job = call->job};

    if (pattern == NULL)
        return return_null(call);

    Ground ground = ground_of_pattern(pattern);

    return return_markup(call, plot_pattern(&out, pattern, &ground, arg_text(call, "title", NULL)),
                         &out);
}

SQL_FUNCTION(pp_plot_raster)
{
    if (!arg_given(call, "raster"))
        return return_null(call);

    RasterBand band = raster_band_from_datum(call, arg_datum(call, "raster"), 1);
    Globe globe;
    Ground ground = srid_is_geographic(band.frame.srid, &globe) ? (Ground){.globe = &globe}
                                                                : ground_of_srid(band.frame.srid);
    Markup out = {.job = call->job};

    return return_markup(call,
                         plot_band(&out, &band, NULL, &ground, arg_text(call, "units", NULL),
                                   arg_text(call, "title", NULL)),
                         &out);
}

SQL_FUNCTION(pp_plot_model)
{
    const Model *model = arg_model_with_residuals(call);
    Markup out = {.job = call->job};

    if (model == NULL)
        return return_null(call);

    Ground ground = ground_of_pattern(model->pattern);

    return return_markup(call, plot_model(&out, model, &ground, arg_text(call, "title", NULL)),
                         &out);
}

/* As when the region was read. */
static void
warn_of_distortion(Call *call, const Region *region)
{
    Globe globe;

    if (region->projection != NULL)
        call_check(call, check_distortion(call->job, region->projection, &region->outline));
    else
        (void) check_reference_system(call, &region->shape, &globe);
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
    Ground ground = ground_of_pattern(pattern);

    warn_of_distortion(call, pattern->region);
    return return_markup(
        call, write_report(&out, pattern, &ground, arg_text(call, "title", NULL), nsim, &random),
        &out);
}
