/* Cluster and Cox models as a ModelKind. */
#include "core/model/cluster/cluster_fit.h"
#include "core/model/cluster/cluster_simulate.h"
#include "core/model/cluster/cluster_variance.h"
#include "core/model/estimates.h"
#include "core/model/extent.h"
#include "core/model/poisson/poisson.h"

/* A peak that is further than this share from the default contrast's is another fit. */
#define SAME_FIT 0.1

/* ---- Fits. A model does not keep its contrast, so these are by the default one. ---- */

static Status
cluster_fit(Job *job, const Model *like, const char *formula, Covariates covariates,
            const Model **model)
{
    return model_fit_cluster(job, like->pattern, like->code, formula, covariates, DEFAULT_CONTRAST,
                             model);
}

static Status
cluster_refit(Job *job, const Model *like, bool as_process, const Model **model)
{
    TRY(model_fit(job, like->pattern, like->trend.formula.source, like->trend.covariates, model));
    if (!as_process || *model == NULL || isnan((*model)->log_likelihood))
        return STATUS_SUCCESS;
    return model_add_clustering(job, *model, like->code, model);
}

static Status
warn_of_other_contrast(Job *job, const Model *model)
{
    double peak = clustering_of(model)->peak;
    const Model *again;

    TRY(model_refit_process(job, model, model->pattern, &again));
    if (again != NULL && fabs(clustering_of(again)->peak - peak) > SAME_FIT * peak)
        job_warn(job, "Fit the model with the default statistic, rmin, rmax, q and p.",
                 "two_stage refits by the default contrast, which gives another model than this "
                 "one, so the level is only approximate");
    return STATUS_SUCCESS;
}

/* ---- What it says ---- */

static double
k_excess(const Model *model, double r)
{
    return clustering_k_excess(clustering_of(model), r);
}

static double
pcf_excess(const Model *model, double r)
{
    return clustering_pcf_excess(clustering_of(model), r);
}

static void
warn_of_outcome(Job *job, const Model *model)
{
    if (!isnan(model->log_likelihood))
        warn_of_cluster_outcome(job, clustering_of(model));
}

static const double *
independent_root(const Model *model)
{
    return clustering_of(model)->independent_root;
}

static Status
cluster_parameters(Job *job, const Model *model, Parameters *parameters)
{
    const Clustering *clustering = clustering_of(model);
    bool parents = clustering->family->has_parents;
    double kappa = clustering_kappa(clustering), intensity;

    TRY(model_mean_intensity(job, model, &intensity));
    warn_of_outcome(job, model);

    const Parameter own[] = {
        {parents ? "kappa" : "variance", parents ? kappa : clustering_variance(clustering)},
        {clustering->family->scale_name, clustering->scale},
        {parents ? "mu" : "intensity", parents ? intensity / kappa : intensity}};

    for (size_t i = 0; i < COUNT_OF(own); i++)
        TRY(parameters_add(job, parameters, own[i].name,
                           clustering->outcome == CLUSTERS_ABSENT ? NAN : own[i].value));
    return parameters_add(job, parameters, "mean_intensity", intensity);
}

static const SecondOrder second_order = {
    .k_excess = k_excess,
    .pcf_excess = pcf_excess,
    .warn = warn_of_outcome,
    .covariances = cluster_covariances,
    .independent_root = independent_root,
    .error_df = cluster_error_df,
};

const ModelKind cluster_kind = {
    .families = cluster_family_words,
    .dependence = "cluster",
    .criterion = CRITERION_TREND_ALONE,
    .fit = cluster_fit,
    .refit = cluster_refit,
    .warn_of_refits = warn_of_other_contrast,
    .second_order = &second_order,
    .parameters = cluster_parameters,
    .prepare = cluster_prepare,
    .simulate = cluster_simulate,
    .write = clustering_write,
    .read = clustering_read,
};
