#include "core/plot/model_plot.h"

#include "core/diagnostics/residuals.h"
#include "core/model/named_covariate.h"
#include "core/plot/curve_plot.h"
#include "core/plot/outline.h"
#include "core/plot/pattern_plot.h"
#include "core/plot/raster_plot.h"

#define PANEL_SIDE 360
#define HEADING_ROOM 26
#define PIXELS_ALONG_LONGER_SIDE 256

static Status
draw_lurking(Markup *out, Panel panel, const Model *model, const Ground *ground, bool upright)
{
    const char *name = upright ? "y" : "x", *total = "excess of points";
    const char *on_plane = upright ? "y, north of the centre" : "x, east of the centre";
    Caption along = name_of_length(ground->projection != NULL ? on_plane : name, ground);
    PlotAxis *across = upright ? &panel.x : &panel.y;
    const Covariate *covariate;
    Exposure exposure;
    CovariateCurve sums = {0};
    double *zeros;

    TRY(covariate_named(out->job, NULL, name, &covariate));
    TRY(exposure_build(out->job, model->pattern, model, covariate, &exposure));
    TRY(lurking_curve(out->job, &exposure, RESIDUAL_RAW, &sums));
    TRY(ALLOCATE_ZEROED(out->job, zeros, sums.count));

    Curve curve = {name, sums.count, sums.z, sums.value, zeros, sums.lo, sums.hi};

    *across = axis_of_curves(&curve, 1, across->start, across->end);
    TRY(draw_curve(out, &panel, &curve, upright));
    draw_axes(out, &panel, upright ? total : along.text, upright ? along.text : total);
    draw_heading(out, &panel,
                 upright ? "(b) Residuals up to y, with 95% band"
                         : "(c) Residuals up to x, with 95% band");
    return markup_status(out);
}

static Status
draw_surface(Markup *out, const Panel *panel, const Region *region, const Ground *ground,
             const Raster *raster, Ramp ramp, const char *what)
{
    RasterBand band = band_of_raster(raster);

    if (raster->band_count > 0)
        TRY(draw_band(out, panel, &band, ramp, name_per_area(what, ground).text));
    draw_map_axes(out, panel, ground);
    return draw_outline(out, panel, region, "none");
}

Status
plot_model(Markup *out, const Model *model, const Ground *ground, const char *title)
{
    const Region *region = model->pattern->region;
    Box box = region->box;
    Panel data = map_panel(ground, box, LEFT_MARGIN, TOP_MARGIN + HEADING_ROOM, PANEL_SIDE);
    Panel smooth = map_panel(ground, box, data.x.end + COLOUR_BAR_ROOM + LEFT_MARGIN,
                             data.y.start + BOTTOM_MARGIN + HEADING_ROOM + 8, PANEL_SIDE);
    DensityOptions options = {.kernel = KERNEL_GAUSSIAN, .sigma = NAN, .sigma_y = NAN};
    Raster fitted, residuals = {0};
    const Model *conditional = model;
    PixelGrid grid;

    TRY(pixel_grid_over(out->job, region,
                        larger(width_of(box), height_of(box)) / PIXELS_ALONG_LONGER_SIDE, &grid));
    if (model->kind->conditional != NULL)
        TRY(model_predicting(out->job, model, PREDICTED_CONDITIONAL, &conditional));
    TRY(model_predict(out->job, conditional, &grid, false, &fitted));
    TRY(residual_raster(out->job, model, RESIDUAL_RAW, options, &grid, &residuals));

    svg_begin(out, smooth.x.end + COLOUR_BAR_ROOM, smooth.y.start + BOTTOM_MARGIN, title);
    TRY(draw_surface(out, &data, region, ground, &fitted, RAMP_PALE, "points"));
    TRY(draw_places(out, &data, model->pattern));
    draw_heading(out, &data,
                 model->kind->conditional != NULL
                     ? (model->pattern->points.count > MAX_SYMBOLS
                            ? "(a) Some points, and conditional intensity"
                            : "(a) Points and conditional intensity")
                 : model->pattern->points.count > MAX_SYMBOLS
                     ? "(a) Some of the points, and fitted intensity"
                     : "(a) Points and fitted intensity");
    TRY(draw_lurking(out, (Panel){smooth.x, data.y}, model, ground, true));
    TRY(draw_lurking(out, (Panel){data.x, smooth.y}, model, ground, false));
    TRY(draw_surface(out, &smooth, region, ground, &residuals, RAMP_DIVERGING, "excess"));
    draw_heading(out, &smooth, "(d) Smoothed residuals");
    return svg_end(out);
}
