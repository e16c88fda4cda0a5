/* Cluster and Cox models, and the second-order functions of a model. */
#include "core/model/cluster/cluster_fit.h"
#include "core/summary/pair_functions.h"
#include "core/summary/statistics.h"
#include "pg/types/covariate.h"
#include "pg/types/curve.h"
#include "pg/types/model.h"
#include "pg/types/pattern.h"

SQL_FUNCTION(pp_fit_cluster)
{
    static const Word statistics[] = {{"K", false}, {"pcf", true}, {NULL, 0}};
    ModelFamily family = arg_word(call, "family", cluster_family_words, FAMILY_THOMAS);
    Contrast contrast = {.of_pcf = arg_word(call, "statistic", statistics, false),
                         .rmin = arg_finite(call, "rmin", 0),
                         .rmax = arg_positive(call, "rmax", NAN),
                         .q = arg_finite(call, "q", DEFAULT_CONTRAST.q),
                         .p = arg_finite(call, "p", DEFAULT_CONTRAST.p)};
    const Pattern *pattern = arg_pattern(call, "pattern");
    const Model *model;

    if (pattern == NULL)
        return return_null(call);
    call_check(call, model_fit_cluster(call->job, pattern, family, arg_text(call, "formula", "1"),
                                       arg_covariates(call, "covariates", pattern->region),
                                       contrast, &model));
    return return_model(call, model);
}

static double
model_curve_at(const Model *model, const Statistic *statistic, double r)
{
    const Clustering *clustering = model->clustering;

    if (clustering == NULL)
        return statistic->theo(r, NAN);
    if (isnan(model->log_likelihood))
        return NAN;
    if (statistic == &statistic_pcf)
        return 1 + clustering_pcf_excess(clustering, r);

    double k = poisson_k(r, NAN) + clustering_k_excess(clustering, r);

    if (statistic == &statistic_l)
        convert_k_to_l(&k, 1);
    return k;
}

SQL_FUNCTION(pp_model_curve)
{
    static const Word words[] = {{"K", 0}, {"L", 1}, {"pcf", 2}, {NULL, 0}};
    static const Statistic *const statistics[] = {&statistic_k, &statistic_l, &statistic_pcf};
    const Statistic *statistic = statistics[arg_word(call, "statistic", words, 0)];
    const Statistic distances = {.corrections = k_corrections,
                                 .default_rmax = statistic->default_rmax,
                                 .theo = statistic->theo};
    CurveRequest request = arg_curve_request(call, &distances);
    const Model *model = arg_model(call, "model");
    CurvePlan plan;

    if (model == NULL)
        return return_no_rows(call);
    if (model->clustering == NULL && model->family != FAMILY_POISSON && !model_is_of_pixels(model))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("a model of the family \"%s\" has no formula for its K or pcf",
                       model_family_name(model)),
                errhint("pp_envelope with the model gives the mean of simulations as theo."));
    if (model->clustering != NULL && !isnan(model->log_likelihood))
        warn_of_cluster_outcome(call->job, model->clustering);
    call_check(call, curve_plan(call->job, model->pattern, &request, &plan));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < plan.count; i++)
    {
        row_float(rows, plan.r[i]);
        row_float(rows, model_curve_at(model, statistic, plan.r[i]));
        row_float(rows, plan.theo[i]);
        row_text(rows, "model");
        row_end(rows);
    }
    return rows_end(rows);
}
