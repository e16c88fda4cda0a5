#include "core/model/cluster/cluster_simulate.h"

#include "core/model/cluster/clustering.h"
#include "core/simulate/cluster.h"
#include "core/simulate/log_gaussian.h"

/* It never changes once built. */
typedef struct ClusterSimulator
{
    const Model *model;
    Canopy trend;
    Sampler sampler; /* these two for a family with parents */
    ClusterProcess process;
    LogGaussian field;
} ClusterSimulator;

/* The stationary process that the model's is a thinning of, or is itself. */
static Status
build_parents(Job *job, ClusterSimulator *simulator)
{
    const Clustering *clustering = clustering_of(simulator->model);
    const Canopy *trend = &simulator->trend;
    const Region *region = trend->sampler.region;
    double kappa = clustering_kappa(clustering), highest = 0;

    if (model_is_stationary(simulator->model))
        TRY(model_intensity_at(job, simulator->model, &region->box.xmin, &region->box.ymin, 1,
                               &highest));
    else
        for (size_t i = 0; i < trend->sampler.count; i++)
            highest = larger(trend->ceilings[i] * (1 + 1e-12), highest);
    simulator->process = (ClusterProcess){kappa, clustering->scale, highest / kappa,
                                          (Dispersal) clustering->family->dispersal, BROOD_POISSON};
    return sampler_build(job, region, &simulator->sampler);
}

Status
cluster_prepare(Job *job, const Region *region, ModelSimulator *simulator)
{
    const Clustering *clustering = clustering_of(simulator->model);
    ClusterSimulator *built;

    TRY(model_simulator_cover(job, region, simulator));
    TRY(ALLOCATE(job, built, 1));
    *built = (ClusterSimulator){.model = simulator->model, .trend = simulator->trend};
    simulator->own = built;
    warn_of_cluster_outcome(job, clustering);
    if (clustering->outcome == CLUSTERS_ABSENT)
        return STATUS_SUCCESS;
    if (clustering->family->has_parents)
        return build_parents(job, built);
    return log_gaussian_build(
        job, &built->trend, clustering_variance(clustering),
        (Correlation){.family = CORRELATION_EXPONENTIAL, .scale = clustering->scale},
        &built->field);
}

Status
cluster_simulate(Job *job, const ModelSimulator *shared, Random *random, Pattern *pattern)
{
    const ClusterSimulator *simulator = shared->own;
    const Clustering *clustering = clustering_of(simulator->model);

    if (clustering->outcome == CLUSTERS_ABSENT)
        return simulate_inhomogeneous(job, &simulator->trend, random, pattern);
    if (!clustering->family->has_parents)
        return simulate_log_gaussian(job, &simulator->field, random, pattern);
    if (model_is_stationary(simulator->model))
        return simulate_cluster(job, &simulator->sampler, &simulator->process, random, pattern);
    return simulate_thinned_cluster(job, &simulator->sampler, &simulator->process,
                                    &simulator->trend, random, pattern);
}
