#include "core/model/fit.h"

#include <float.h>

#include "core/base/words.h"
#include "core/model/estimates.h"

/* In standard errors: the error that ends the refinement, and the promise. */
#define SETTLED 0.002
#define PROMISED 0.01

/* The share by which the standard errors themselves may still move from one level to the next. */
#define STEADY 0.02

#define MAX_LEVEL 10

/* Refinement stops after a level whose sums went over this many nodes in all. */
#define NODE_BUDGET 3e7

/* A coarse quadrature can miss a maximum, or a small area, so bad news is checked on finer ones. */
#define LEVELS_OF_DOUBT 2
#define NODES_OF_DOUBT 2e5

/* With this many nodes, the errors at kinks are too many and too small to hide. */
#define NODES_THAT_AVERAGE 2e6

/* ---- Refinement ---- */

static Status
set_level(Job *job, Fit *fit, int level)
{
    quadrature_free(job, &fit->quadrature);
    fit->likelihood.nodes_summed = 0;
    return quadrature_build(job, &fit->mesh, level, &fit->quadrature);
}

static bool
is_in_doubt(const Fit *fit)
{
    return !fit->mesh.exact && fit->quadrature.level < LEVELS_OF_DOUBT &&
           fit->quadrature.node_count < NODES_OF_DOUBT;
}

static bool
any_of(const bool *flags, size_t count)
{
    return memchr(flags, true, count) != NULL;
}

static Status
start_afresh(Job *job, Fit *fit)
{
    const Trend *trend = &fit->model->trend;

    TRY(likelihood_start(job, &fit->likelihood, fit->dependent));
    for (size_t k = 0; k < trend->extra_functions; k++)
        fit->likelihood.coefficients[trend->basis.count + k] = fit->overlay_start[k];
    return STATUS_SUCCESS;
}

/* Only the first goes, with any that are plain zero: the others are made anew without it. */
static Status
drop_dependent_columns(Job *job, Fit *fit)
{
    Trend *trend = &fit->model->trend;
    bool is_first = true;

    for (size_t column = 0, k = 0; column < trend->formula.column_count; column++)
    {
        if (trend->aliased[column])
            continue;
        trend->aliased[column] =
            fit->dependent[k] && (is_first || fit->likelihood.information.pivots[k] <= DBL_MIN);
        is_first &= !fit->dependent[k++];
    }
    TRY(basis_build(job, &trend->formula, trend->aliased, &trend->basis));
    return likelihood_begin(job, &fit->part, 1, NULL, &fit->likelihood);
}

Status
fit_begin(Job *job, Fit *fit)
{
    Trend *trend = &fit->model->trend;
    int level = 0;

    TRY(trend_centre(job, trend, fit->points.x, fit->points.y, fit->points.count));
    if (fit->cells == NULL)
        TRY(mesh_build(job, fit->model->pattern->region, trend, &fit->points, &fit->mesh));
    fit->mesh.overlay = fit->overlay;
    fit->part =
        (LikelihoodPart){trend, &fit->points, &fit->quadrature, fit->cells, fit->overlay_sums};
    TRY(likelihood_begin(job, &fit->part, 1, NULL, &fit->likelihood));
    TRY(ALLOCATE(job, fit->dependent, trend_function_count(trend)));
    for (;;)
    {
        TRY(set_level(job, fit, level));
        TRY(start_afresh(job, fit));
        if (!any_of(fit->dependent, trend->basis.count))
            return STATUS_SUCCESS;
        if (is_in_doubt(fit))
            level++;
        else
            TRY(drop_dependent_columns(job, fit));
    }
}

Status
fit_maximise_on_next_level(Job *job, Fit *fit)
{
    Likelihood *likelihood = &fit->likelihood;

    TRY(set_level(job, fit, fit->quadrature.level + 1));
    if (likelihood->maximised)
    {
        bool had_maximum = likelihood_has_maximum(likelihood);

        /* A start that is far off can look like a lost maximum. */
        TRY(likelihood_maximise(job, likelihood));
        if (had_maximum ? likelihood_has_maximum(likelihood) : likelihood->maximised)
            return STATUS_SUCCESS;
    }
    TRY(start_afresh(job, fit));
    return likelihood_maximise(job, likelihood);
}

static bool
needs_refinement(const Fit *fit)
{
    const Likelihood *likelihood = &fit->likelihood;

    if (!likelihood->maximised)
        return is_in_doubt(fit) && likelihood->nodes_summed < NODE_BUDGET;
    if ((fit->error <= SETTLED && fit->drift <= STEADY) || fit->quadrature.level == MAX_LEVEL)
        return false;
    return isinf(fit->error) || likelihood->nodes_summed < NODE_BUDGET;
}

/*
 * A term with a pole, such as 1/x at x = 0, gets more information from every level. Its coefficient
 * then shrinks towards 0 along with its standard error, and so seems to stay put.
 */
static double
drift_of_errors(const Likelihood *likelihood, const double *coarser_pivots)
{
    double drift = 0;

    if (!likelihood_has_maximum(likelihood))
        return 0;
    for (size_t k = 0; k < likelihood->size; k++)
        drift = larger(drift, fabs(log(likelihood->information.pivots[k] / coarser_pivots[k])) / 2);
    return drift;
}

static Status
refine(Job *job, Fit *fit)
{
    Likelihood *likelihood = &fit->likelihood;
    double *coarser, *coarser_pivots, previous_change = INFINITY;

    TRY(ALLOCATE(job, coarser, likelihood->size));
    TRY(ALLOCATE(job, coarser_pivots, likelihood->size));
    TRY(likelihood_maximise(job, likelihood));
    fit->error = fit->mesh.exact ? 0 : INFINITY;
    while (needs_refinement(fit))
    {
        double value = likelihood->maximised ? likelihood->value : NAN;

        memcpy(coarser, likelihood->coefficients, likelihood->size * sizeof *coarser);
        memcpy(coarser_pivots, likelihood->information.pivots, likelihood->size * sizeof *coarser);
        TRY(fit_maximise_on_next_level(job, fit));
        fit->drift = isnan(value) ? 0 : drift_of_errors(likelihood, coarser_pivots);

        /* The integral must settle too, as it is all there is to a model without coefficients. */
        double change = isnan(value)
                            ? INFINITY
                            : larger(likelihood_distance(likelihood, coarser),
                                     fabs(likelihood->value - value) / sqrt(fit->points.count));

        /* Changes that shrink slowly leave a geometric series of further ones. */
        double ratio = clamp(change / previous_change, 0.5, 0.8);

        fit->error = change * ratio / (1 - ratio);

        /* Among kinks, two levels can agree by chance. */
        if (fit->mesh.kinked && fit->quadrature.node_count < NODES_THAT_AVERAGE)
            fit->error = larger(fit->error, previous_change / 4);
        previous_change = change;
    }
    return STATUS_SUCCESS;
}

/* ---- Results ---- */

/* A coefficient is unbounded if most of its variance comes from the directions that are. */
static bool
column_is_unbounded(const Fit *fit, const double *root, size_t column)
{
    const Likelihood *likelihood = &fit->likelihood;
    double errors[2] = {0, 0};

    column_coefficients(&fit->model->trend, column, root, likelihood->trial);
    for (size_t k = 0; k < likelihood->size; k++)
    {
        double *error = &errors[likelihood->unbounded[k]];

        *error = hypot(*error, likelihood->trial[k]);
    }
    return !(errors[true] <= errors[false]);
}

static Status
record_results(Job *job, Fit *fit)
{
    Model *model = fit->model;
    Likelihood *likelihood = &fit->likelihood;
    size_t size = likelihood->size, columns = model->trend.formula.column_count;
    double *root;

    TRY(ALLOCATE_ZEROED(job, root, size * size));
    TRY(ALLOCATE(job, model->unbounded, columns + model->trend.extra_functions));
    if (likelihood->maximised)
        cholesky_inverse_root(&likelihood->information, likelihood->trial, root);
    else
        fill_doubles(likelihood->coefficients, size, 0);
    for (size_t i = 0; i < columns + model->trend.extra_functions; i++)
    {
        TRY(job_poll(job));
        model->unbounded[i] = (i >= columns || !model->trend.aliased[i]) &&
                              (!likelihood->maximised || column_is_unbounded(fit, root, i));
    }
    for (size_t k = 0; k < size; k++)
        if (likelihood->unbounded[k])
            fill_doubles(root + k * size, size, 0);
    model->coefficients = likelihood->coefficients;
    model->error_root = root;
    model->log_likelihood = likelihood->maximised ? likelihood->value + fit->constant : NAN;
    model->iterations = likelihood->iterations;
    model->converged = likelihood_has_maximum(likelihood) && fit->error <= PROMISED &&
                       fit->drift <= STEADY && !any_of(model->trend.aliased, columns);
    return STATUS_SUCCESS;
}

static void
warn_of_columns(Job *job, const Formula *formula, const bool *flags, const char *cause,
                const char *hint)
{
    char names[300] = "";

    for (size_t i = 0; i < formula->column_count; i++)
        if (flags[i])
            name_list_append(names, sizeof names, formula->columns[i].name);
    if (names[0] != '\0')
        job_warn(job, hint, "%s, so there is no estimate for %s", cause, names);
}

static void
warn_of_shortfalls(Job *job, const Fit *fit)
{
    const Model *model = fit->model;
    const Trend *trend = &model->trend;
    size_t all = fit->candidates;
    double missing = fit->quadrature.missing_area + fit->missing_area;
    double area = model->pattern->region->area;

    if (missing > region_negligible_area(model->pattern->region))
        job_warn(job, NULL,
                 "the fit leaves out %zu of %zu points and an area of %.4g (%.3g%% of the region), "
                 "where %s",
                 all - model->point_count, all, missing, 100 * missing / area, why_left_out(trend));
    else if (model->point_count < all)
        job_warn(job, NULL, "the fit leaves out %zu of %zu points, where %s",
                 all - model->point_count, all, why_left_out(trend));
    warn_of_columns(job, &trend->formula, trend->aliased,
                    "some terms are zero or collinear with earlier ones all over the region",
                    "The other coefficients are those of the model without them.");
    if (!fit->likelihood.maximised)
        job_warn(
            job,
            trend->formula.offset != NULL && model->iterations == 0
                ? "An offset is a logarithm, as in offset(log(population))."
            : fit->no_maximum_hint != NULL
                ? fit->no_maximum_hint
                : "Use fewer terms, and check that the points do not all share a term's value.",
            "the fit did not converge: it found no maximum of the likelihood, so there are no "
            "estimates");
    else
        warn_of_columns(
            job, &trend->formula, model->unbounded, "the likelihood has no maximum",
            fit->unbounded_hint != NULL
                ? fit->unbounded_hint
                : "A term singles out an area without points, such as a factor's empty level or a "
                  "NODATA value that is not declared.");
    if (fit->drift > STEADY)
        job_warn(job,
                 "Look for a term that is infinite somewhere in the region, as 1/x is at x = 0.",
                 "the fit did not converge: even on the finest quadrature, the standard errors "
                 "still change by a factor of %.3g",
                 exp(fit->drift));
    else if (fit->likelihood.maximised && fit->error > PROMISED)
        job_warn(job, "Look for a term that is nearly infinite somewhere, or use a lower degree.",
                 "the fit did not converge: even on the finest quadrature, the coefficients may be "
                 "%.2g standard errors off",
                 fit->error);
}

bool
fit_has_enough_points(Job *job, const Fit *fit)
{
    size_t count = fit->model->point_count;

    if (count < 2 && count < fit->candidates)
        job_warn(job, "Check that the covariates cover the region.",
                 "%s at %zu of %zu points, which leaves too few to fit",
                 why_left_out(&fit->model->trend), fit->candidates - count, fit->candidates);
    return count >= 2;
}

Status
fit_finish(Job *job, Fit *fit)
{
    quadrature_free(job, &fit->quadrature);
    TRY(record_results(job, fit));
    warn_of_shortfalls(job, fit);
    return STATUS_SUCCESS;
}

Status
fit_open(Job *job, const Model *like, const char *formula, Covariates covariates, Fit *fit)
{
    *fit = (Fit){0};
    TRY(ALLOCATE(job, fit->model, 1));
    *fit->model =
        (Model){.kind = like->kind, .code = like->code, .own = like->own, .pattern = like->pattern};
    return trend_parse_for(job, formula, covariates, like->pattern, &fit->model->trend);
}

Status
fit_trend(Job *job, Fit *fit, const Model **model)
{
    *model = NULL;
    if (!fit_has_enough_points(job, fit))
        return STATUS_SUCCESS;
    TRY(fit_begin(job, fit));
    TRY(refine(job, fit));
    if (fit->points.x != fit->model->pattern->points.x)
    {
        job_free(job, fit->points.x);
        job_free(job, fit->points.y);
    }
    TRY(fit_finish(job, fit));
    *model = fit->model;
    return STATUS_SUCCESS;
}
