/* Cluster and Cox models, and the second-order functions of a model. */
#include "core/model/cluster/cluster_fit.h"
#include "core/model/model_curve.h"
#include "core/summary/pair_functions.h"
#include "core/summary/statistics.h"
#include "pg/types/covariate.h"
#include "pg/types/curve.h"
#include "pg/types/model.h"
#include "pg/types/pattern.h"

SQL_FUNCTION(pp_fit_cluster)
{
    static const Word statistics[] = {{"K", false}, {"pcf", true}, {NULL, 0}};
    int family = arg_word(call, "family", cluster_family_words, FAMILY_THOMAS);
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
    double *values;

    if (model == NULL)
        return return_no_rows(call);
    call_check(call, model_curve(call->job, model, statistic, &request, &plan, &values));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < plan.count; i++)
    {
        row_float(rows, plan.r[i]);
        row_float(rows, values[i]);
        row_float(rows, plan.theo[i]);
        row_text(rows, "model");
        row_end(rows);
    }
    return rows_end(rows);
}
