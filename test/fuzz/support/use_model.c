/* The functions that take a model, a covariate or an interaction. */
#include "harness.h"

#include "core/diagnostics/covariate_effect.h"
#include "core/diagnostics/model_quadrats.h"
#include "core/diagnostics/residuals.h"
#include "core/diagnostics/selection.h"
#include "core/envelope/envelope.h"
#include "core/interaction/gibbs.h"
#include "core/interaction/gibbs_intensity.h"
#include "core/model/cluster/cluster_fit.h"
#include "core/model/effect.h"
#include "core/model/estimates.h"
#include "core/model/extent.h"
#include "core/model/gibbs/gibbs_fit.h"
#include "core/model/intensity_source.h"
#include "core/model/named_covariate.h"
#include "core/model/poisson/pixels.h"
#include "core/model/poisson/poisson.h"
#include "core/plot/model_plot.h"
#include "core/summary/statistics.h"

typedef Status (*ModelUse)(Job *job, const Model *model);

static Status
pair_factors(Job *job, const Model *model)
{
    const Interaction *interaction;

    TRY(model_interaction(job, model, &interaction));

    const double r[] = {0, interaction->reach / 2, interaction->reach * 1.25};
    const uint32_t types[] = {0, 0};
    double factors[COUNT_OF(r)];

    if (strcmp(interaction->family->name, "ord_threshold") == 0)
        return STATUS_SUCCESS;
    return interaction_pair_factors(job, interaction, &model->pattern->labels, types, r,
                                    COUNT_OF(r), factors);
}

static Status
parameters(Job *job, const Model *model)
{
    const SecondOrder *second_order = model->kind->second_order;

    TRY(model_estimates(job, model, &(Estimates){0}));
    REQUIRE(model_family_name(model) != NULL);
    (void) model_aic(model);
    if (second_order != NULL && !isnan(model->log_likelihood))
    {
        double r = choose_length(model->pattern->region);

        (void) second_order->k_excess(model, r);
        (void) second_order->pcf_excess(model, r);
    }
    TRY(model_parameters(job, model, &(Parameters){0}));
    return model->kind->interaction != NULL ? pair_factors(job, model) : STATUS_SUCCESS;
}

static Status
predict(Job *job, const Model *model)
{
    const Region *region = model->pattern->region;
    Predicted what = (Predicted) choose(PREDICTED_TREND + 1);
    bool with_errors = choose(2) && (model->kind->conditional == NULL || what == PREDICTED_TREND);
    const double x[] = {region->box.xmin, -MAX_COORDINATE}, y[] = {region->box.ymax, 0};
    double values[COUNT_OF(x)];
    PixelGrid grid;

    if (model->trend.types != NULL && choose(2))
        TRY(model_of_type(job, model, choose_label(model->pattern), &model));
    TRY(choose_grid(job, region, &grid));
    TRY(model_predicting(job, model, what, &model));
    TRY(model_predict(job, model, &grid, with_errors, &(Raster){0}));
    return model_intensity_at(job, model, x, y, region->projection != NULL ? 1 : 2, values);
}

static const char *
choose_variable(const Model *model)
{
    Covariates covariates = model->trend.covariates;

    return covariates.count > 0 && choose(2) ? covariates.items[choose(covariates.count)].name
                                             : "x";
}

static Status
effect(Job *job, const Model *model)
{
    return model_effect(job, model, choose_variable(model), &(Effect){0});
}

static Status
simulate(Job *job, const Model *model)
{
    ModelSimulator simulator;
    Pattern pattern;

    TRY(model_simulator_build(job, model, model->pattern->region, &simulator));
    TRY(model_simulate(job, &simulator, &choices, &pattern));
    return require_restorable_pattern(job, &pattern);
}

static Status
envelope(Job *job, const Model *model)
{
    CurveRequest request = curve_request_default(choose(2) ? &statistic_k_inhom : &statistic_l);
    const Model *intensity;
    CurvePlan plan;
    NullModel null;

    request.steps = 4;
    if (request.statistic->options & OPTION_INTENSITY)
    {
        TRY(model_predicting(job, model, PREDICTED_INTENSITY, &intensity));
        request.intensity = intensity_of_model(intensity);
    }
    TRY(curve_plan(job, model->pattern, &request, &plan));
    TRY(null_model_of_fit(job, model->pattern, model, &request, &null));
    return envelope_simulate(job, &plan, &null, 2, &choices, &(CurveSet){0});
}

static Status
compare(Job *job, const Model *model)
{
    TestResult result = anova_blank();
    const Model *chosen;

    TRY(model_anova(job, model, model, &result));
    TRY(model_step(job, model, &chosen));
    TRY(require_restorable_model(job, chosen));
    return model_anova(job, chosen, model, &result);
}

/* Cutting tiles takes PostGIS, so this is for a rectangle, which leaves them whole. */
static Status
quadrats(Job *job, const Model *model)
{
    const Shape whole[4] = {0};
    QuadratTest test = {.conditional = true, .simulations = {3 * choose(2), choices}};
    TestResult result = quadrat_test_blank(test.alternative);
    Tessellation tiles;
    QuadratCounts counts;

    if (!model->pattern->region->is_rectangle)
        return STATUS_SUCCESS;
    TRY(tessellation_of_grid(job, model->pattern->region, 2, 2, &tiles));
    TRY(quadrat_counts_of_model(job, model, &tiles, whole, &counts));
    return quadrat_test_of_model(job, &counts, &test, &result);
}

Status
examine_covariate(Job *job, const Pattern *pattern, const Model *model, const Covariate *covariate)
{
    CovariateTest test = (CovariateTest) choose(COVARIATE_BERMAN2 + 1);
    TestResult result = covariate_test_blank(test, DIRECTION_EITHER);
    CovariateCurve curve = {0};
    Exposure exposure;

    TRY(exposure_build(job, pattern, model, covariate, &exposure));
    if (choose(2))
        return covariate_test(job, &exposure, test, DIRECTION_EITHER, &result);
    return model != NULL
               ? lurking_curve(job, &exposure, (ResidualKind) choose(RESIDUAL_PEARSON + 1), &curve)
               : rhohat(job, &exposure, NAN, 8, &curve);
}

static Status
residuals(Job *job, const Model *model)
{
    const Region *region = model->pattern->region;
    ResidualKind kind = (ResidualKind) choose(RESIDUAL_PEARSON + 1);
    DensityOptions options = {KERNEL_GAUSSIAN, choose_optional_length(region), NAN, EDGE_UNIFORM,
                              NULL};
    const Covariate *covariate;
    PixelGrid grid;

    if (isnan(model->log_likelihood))
        return STATUS_SUCCESS;
    switch (choose(8))
    {
        case 0:
            return plot_model(&(Markup){.job = job}, model,
                              &(Ground){.projection = region->projection}, NULL);
        case 1:
            return residual_quantiles(job, model, kind, options.sigma, 1, &choices,
                                      &(ResidualQuantiles){0});
        case 2:
        case 3:
            TRY(covariate_named(job, model, choose_variable(model), &covariate));
            return examine_covariate(job, model->pattern, model, covariate);
        default:
            TRY(choose_grid(job, region, &grid));
            return residual_raster(job, model, kind, options, &grid, &(Raster){0});
    }
}

Status
use_model(Job *job, const Model *model)
{
    static const ModelUse uses[] = {parameters, parameters, predict, predict,  effect,   simulate,
                                    simulate,   envelope,   compare, quadrats, residuals};

    return ONE_OF(uses)(job, model);
}

Status
fit_pattern(Job *job, const Pattern *pattern, const char *formula, Covariates covariates,
            const Interaction *interaction)
{
    size_t way = interaction != NULL ? 0 : choose(6);
    Gibbs gibbs = {.method = choose(8) > 0 ? GIBBS_PSEUDOLIKELIHOOD : GIBBS_HUANG_OGATA};
    const Model *model;
    PixelGrid grid;

    if (interaction != NULL)
    {
        gibbs.interaction = *interaction;
        TRY(model_fit_gibbs(job, pattern, &gibbs, formula, covariates, &model));
    }
    else if (way == 1 || way == 2)
    {
        TRY(pixel_grid_over(job, pattern->region, diagonal_of(pattern->region->box) / 12, &grid));
        TRY(model_fit_pixels(
            job, pattern, (PixelRegression){way == 1 ? LINK_LOGIT : LINK_CLOGLOG, grid.pixel_width},
            formula, covariates, &model));
    }
    else if (way == 3)
        TRY(model_fit_cluster(job, pattern, FAMILY_THOMAS + (int) choose(4), formula, covariates,
                              (Contrast){choose(2), 0, NAN, 0.25, 2}, &model));
    else
        TRY(model_fit(job, pattern, formula, covariates, &model));
    TRY(require_restorable_model(job, model));
    return model != NULL && choose(2) ? use_model(job, model) : STATUS_SUCCESS;
}

Status
use_covariate(Job *job, const Covariate *covariate)
{
    const char *formula = text_of(job, "`%s`", covariate->name);
    Pattern pattern;

    if (formula == NULL)
        return job_allocation_failure(job);
    TRY(scatter_in_box(job, covariate->srid, USUAL_BOX, &pattern));
    if (choose(4) == 0)
        return examine_covariate(job, &pattern, NULL, covariate);
    return fit_pattern(job, &pattern, formula, (Covariates){1, covariate}, NULL);
}

Status
use_interaction(Job *job, const Interaction *interaction)
{
    GibbsSimulator simulator;
    Pattern pattern;

    TRY(scatter_in_box(job, 0, USUAL_BOX, &pattern));
    if (choose(3) == 0)
        return fit_pattern(job, &pattern, "1", (Covariates){0}, interaction);

    GibbsProcess process = {.region = pattern.region,
                            .interaction = interaction,
                            .beta = 10 / pattern.region->area,
                            .labels = interaction->types.count > 0 ? &interaction->types : NULL,
                            .count_is_fixed = choose(2),
                            .steps = choose(4) > 0 ? 200 : 0};

    process.count = process.count_is_fixed ? 8 : 0;
    TRY(gibbs_simulator_build(job, &process, &simulator));
    TRY(gibbs_simulate(job, &simulator, &choices, &pattern, NULL));
    return require_restorable_pattern(job, &pattern);
}
