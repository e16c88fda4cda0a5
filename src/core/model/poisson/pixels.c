#include "core/model/poisson/pixels.h"

#include "core/base/stored.h"
#include "core/model/estimates.h"
#include "core/model/fit.h"
#include "core/model/poisson/poisson.h"
#include "core/model/simulate.h"
#include "core/trend/levels.h"

static const PixelRegression *
regression_of(const Model *model)
{
    return model->own;
}

static Status
keep_regression(Job *job, PixelRegression regression, Model *model)
{
    PixelRegression *kept;

    TRY(ALLOCATE(job, kept, 1));
    *kept = regression;
    model->own = kept;
    return STATUS_SUCCESS;
}

/* ---- The fit ---- */

Status
model_fit_pixels(Job *job, const Pattern *pattern, PixelRegression regression, const char *formula,
                 Covariates covariates, const Model **model)
{
    Model like = {.kind = regression.link == LINK_LOGIT ? &logit_kind : &cloglog_kind,
                  .pattern = pattern};

    like.code = like.kind->families->value;
    TRY(keep_regression(job, regression, &like));
    return model_fit_like(job, &like, formula, covariates, model);
}

static Status
pixels_fit(Job *job, const Model *like, const char *formula, Covariates covariates,
           const Model **model)
{
    const Pattern *pattern = like->pattern;
    Presence presence;
    Fit fit;

    TRY(fit_open(job, like, formula, covariates, &fit));
    TRY(trend_drop_absent_levels(job, pattern, &fit.model->trend));
    if (fit.model->trend.types != NULL)
        return job_fail_hint(job, STATUS_UNSUPPORTED, "Use pp_fit, or fit each type on its own.",
                             "a regression on pixels cannot use type");
    TRY(presence_build(job, *regression_of(like), pattern, &fit.model->trend, &presence,
                       &fit.mesh));
    fit.candidates = pattern->points.count;
    fit.points = presence.occupied;
    fit.cells = &presence.cells;
    fit.constant = presence.constant;
    fit.missing_area = presence.missing_area;
    fit.unbounded_hint = "A term singles out pixels that are all empty, or all occupied. If they "
                         "are occupied, use a smaller pixel_size.";
    fit.model->point_count = presence.point_count;
    return fit_trend(job, &fit, model);
}

static Status
pixels_cells(Job *job, const Model *model, Mesh *mesh, double *missing_area)
{
    Presence presence;

    TRY(presence_build(job, *regression_of(model), model->pattern, &model->trend, &presence, mesh));
    *missing_area = presence.missing_area;
    return STATUS_SUCCESS;
}

/* ---- What it says ---- */

/* The one that gives a pixel its fitted chance of holding a point. */
static double
logit_intensity(const Model *model, double trend)
{
    double area = square(regression_of(model)->pixel_size);

    return log1p(area * trend) / area;
}

static double
logit_log_slope(const Model *model, double intensity)
{
    double mean = intensity * square(regression_of(model)->pixel_size);

    return mean > 0 ? -expm1(-mean) / mean : 1;
}

static Status
pixels_parameters(Job *job, const Model *model, Parameters *parameters)
{
    TRY(poisson_parameters(job, model, parameters));
    return parameters_add(job, parameters, "pixel_size", regression_of(model)->pixel_size);
}

static Status
pixels_check_nesting(Job *job, const Model *inner, const Model *outer, const char **obstacle)
{
    double a = regression_of(inner)->pixel_size, b = regression_of(outer)->pixel_size;

    (void) obstacle;
    if (a != b)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "the models have different pixel sizes: %g and %g", a, b);
    return STATUS_SUCCESS;
}

/* ---- The stored form ---- */

static void
pixels_write(ByteWriter *writer, const Model *model)
{
    write_double(writer, regression_of(model)->pixel_size);
}

static Status
pixels_read(Job *job, ByteReader *reader, Model *model)
{
    PixelLink link = model->code == FAMILY_PIXELS_LOGIT ? LINK_LOGIT : LINK_CLOGLOG;
    double size = read_double(reader);

    TRY(stored_check_complete(job, reader));
    if (!(size > 0 && isnormal(square(size))))
        return stored_damaged(job, "its header is out of range");
    return keep_regression(job, (PixelRegression){link, size}, model);
}

/* ---- The kinds, which differ only in their link ---- */

#define PIXEL_OPERATIONS                                                                           \
    .fit = pixels_fit, .cells = pixels_cells, .parameters = pixels_parameters,                     \
    .check_nesting = pixels_check_nesting, .prepare = model_simulator_cover,                       \
    .simulate = poisson_simulate, .section = SECTION_BEFORE_PATTERN, .write = pixels_write,        \
    .read = pixels_read

const ModelKind logit_kind = {
    .families = (const Word[]){{"pixels_logit", FAMILY_PIXELS_LOGIT}, {NULL, 0}},
    .link = &(const Link){logit_intensity, logit_log_slope},
    PIXEL_OPERATIONS,
};

const ModelKind cloglog_kind = {
    .families = (const Word[]){{"pixels_cloglog", FAMILY_PIXELS_CLOGLOG}, {NULL, 0}},
    PIXEL_OPERATIONS,
};
