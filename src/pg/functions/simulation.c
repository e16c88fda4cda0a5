/* Random patterns. */
#include "core/interaction/gibbs.h"
#include "core/model/simulate.h"
#include "core/simulate/cells.h"
#include "core/simulate/cluster.h"
#include "core/simulate/inhibition.h"
#include "core/simulate/log_gaussian.h"
#include "pg/types/interaction.h"
#include "pg/types/model.h"
#include "pg/types/pattern.h"
#include "pg/types/spatial.h"

/* What most generators start from. */
typedef struct Generation
{
    Sampler sampler;
    Random random;
    Pattern pattern;
} Generation;

static Generation
begin_generation(Call *call, const char *purpose)
{
    Generation made = {.random = arg_random(call, purpose)};

    call_check(call, sampler_build(call->job, arg_region(call, "region"), &made.sampler));
    return made;
}

/* ---- Poisson processes ---- */

SQL_FUNCTION(pp_sim_uniform)
{
    Generation made = begin_generation(call, "pp_sim_uniform");

    arg_require(call, "n");

    size_t count = arg_integer(call, "n", 0, PATTERN_MAX_POINTS, 0);

    return return_generated(
        call, simulate_uniform(call->job, &made.sampler, count, &made.random, &made.pattern),
        &made.pattern);
}

SQL_FUNCTION(pp_sim_poisson)
{
    Generation made = begin_generation(call, "pp_sim_poisson");

    return return_generated(call,
                            simulate_poisson(call->job, &made.sampler, arg_rate(call, "intensity"),
                                             &made.random, &made.pattern),
                            &made.pattern);
}

SQL_FUNCTION(pp_sim_poisson_raster)
{
    const Region *region = arg_region(call, "region");
    RasterBand band = arg_band_over(call, "intensity", region, "the region");
    Random random = arg_random(call, "pp_sim_poisson");
    Canopy canopy;
    Pattern pattern;

    call_check(call, canopy_of_band(call->job, region, &band, &canopy));
    return return_generated(call, simulate_inhomogeneous(call->job, &canopy, &random, &pattern),
                            &pattern);
}

SQL_FUNCTION(pp_sim_mixed_poisson)
{
    Generation made = begin_generation(call, "pp_sim_mixed_poisson");
    double intensity = arg_rate(call, "intensity");

    arg_require(call, "shape");
    return return_generated(call,
                            simulate_mixed_poisson(call->job, &made.sampler, intensity,
                                                   arg_positive(call, "shape", NAN), &made.random,
                                                   &made.pattern),
                            &made.pattern);
}

SQL_FUNCTION(pp_simulate)
{
    const Model *model = arg_model(call, "model");
    ModelSimulator simulator;
    Pattern pattern;

    if (model == NULL)
        return return_null(call);

    const Region *region = model->pattern->region;
    Random random = arg_random(call, "pp_simulate");

    if (arg_given(call, "region"))
        region = arg_region_beside(call, region, "the model");
    if (isnan(model->log_likelihood))
    {
        job_warn(call->job, NULL, "the model has no estimates, so its simulation is NULL");
        return return_null(call);
    }
    call_check(call, model_simulator_build(call->job, model, region, &simulator));
    return return_generated(call, model_simulate(call->job, &simulator, &random, &pattern),
                            &pattern);
}

/* ---- Cluster processes ---- */

static Datum
return_clusters(Call *call, const char *purpose, const char *scale, Dispersal dispersal,
                Brood brood)
{
    Generation made = begin_generation(call, purpose);
    ClusterProcess process = {
        .kappa = arg_rate(call, "kappa"), .dispersal = dispersal, .brood = brood};

    process.scale = arg_length(call, scale);
    process.mu = brood == BROOD_ONE_OR_TWO ? 1 + arg_probability(call, "p2") : arg_rate(call, "mu");
    return return_generated(
        call, simulate_cluster(call->job, &made.sampler, &process, &made.random, &made.pattern),
        &made.pattern);
}

SQL_FUNCTION(pp_sim_thomas)
{
    return return_clusters(call, "pp_sim_thomas", "sigma", DISPERSAL_GAUSSIAN, BROOD_POISSON);
}

SQL_FUNCTION(pp_sim_matern_cluster)
{
    return return_clusters(call, "pp_sim_matern_cluster", "radius", DISPERSAL_DISC, BROOD_POISSON);
}

SQL_FUNCTION(pp_sim_neyman_scott)
{
    arg_require(call, "kernel");

    Dispersal dispersal = arg_word(call, "kernel", dispersal_words, DISPERSAL_GAUSSIAN);

    return return_clusters(call, "pp_sim_neyman_scott", "scale", dispersal,
                           arg_word(call, "counts", brood_words, BROOD_POISSON));
}

SQL_FUNCTION(pp_sim_gauss_poisson)
{
    return return_clusters(call, "pp_sim_gauss_poisson", "distance", DISPERSAL_PAIR,
                           BROOD_ONE_OR_TWO);
}

SQL_FUNCTION(pp_sim_lgcp)
{
    const Region *region = arg_region(call, "region");
    double intensity = arg_rate(call, "intensity"), variance = arg_rate(call, "variance");
    Correlation correlation = {.scale = arg_length(call, "scale")};
    Random random = arg_random(call, "pp_sim_lgcp");
    LogGaussian process;
    Canopy mean;
    Pattern pattern;

    correlation.family = arg_word(call, "covariance", correlation_words, CORRELATION_EXPONENTIAL);
    call_check(call, canopy_of_constant(call->job, region, intensity, &mean));
    call_check(call, log_gaussian_build(call->job, &mean, variance, correlation, &process));
    return return_generated(call, simulate_log_gaussian(call->job, &process, &random, &pattern),
                            &pattern);
}

/* ---- Regular processes ---- */

SQL_FUNCTION(pp_sim_matern_inhibition)
{
    const Region *region = arg_region(call, "region");
    double kappa = arg_rate(call, "kappa"), radius = arg_length(call, "radius");
    int64 variant = arg_integer(call, "variant", PG_INT32_MIN, PG_INT32_MAX, MATERN_II);
    Random random = arg_random(call, "pp_sim_matern_inhibition");
    Pattern pattern;

    if (variant != MATERN_I && variant != MATERN_II)
        raise_invalid(errmsg("variant must be 1 or 2, not %lld", (long long) variant));
    return return_generated(call,
                            simulate_matern_inhibition(call->job, region, kappa, radius,
                                                       (MaternVariant) variant, &random, &pattern),
                            &pattern);
}

SQL_FUNCTION(pp_sim_ssi)
{
    Generation made = begin_generation(call, "pp_sim_ssi");
    double radius = arg_length(call, "radius");
    size_t count = arg_given(call, "n") ? (size_t) arg_integer(call, "n", 0, PATTERN_MAX_POINTS, 0)
                                        : UNTIL_FULL;

    return return_generated(call,
                            simulate_sequential_inhibition(call->job, &made.sampler, radius, count,
                                                           &made.random, &made.pattern),
                            &made.pattern);
}

static Datum
return_cells(Call *call, const char *purpose, const char *size, CellRule rule)
{
    const Region *region = arg_region(call, "region");
    Random random = arg_random(call, purpose);
    Pattern pattern;

    return return_generated(
        call, simulate_cells(call->job, region, arg_length(call, size), rule, &random, &pattern),
        &pattern);
}

SQL_FUNCTION(pp_sim_cell)
{
    return return_cells(call, "pp_sim_cell", "cell_size", CELLS_BADDELEY_SILVERMAN);
}

SQL_FUNCTION(pp_sim_grid)
{
    return return_cells(call, "pp_sim_grid", "spacing",
                        arg_bool(call, "stratified", false) ? CELLS_STRATIFIED : CELLS_SYSTEMATIC);
}

/* ---- Gibbs processes ---- */

SQL_FUNCTION(pp_sim_gibbs)
{
    GibbsProcess process = {.region = arg_region(call, "region"), .beta = arg_rate(call, "beta")};
    Random random = arg_random(call, "pp_sim_gibbs");
    GibbsSimulator simulator;
    Pattern pattern;

    arg_require(call, "interaction");
    process.interaction = arg_interaction(call, "interaction");
    process.count_is_fixed = arg_given(call, "n");
    process.count = arg_integer(call, "n", 0, PATTERN_MAX_POINTS, 0);
    process.steps = arg_integer(call, "steps", 1, MAX_GIBBS_STEPS, 0);
    if (process.interaction->types.count > 0)
    {
        process.labels = &process.interaction->types;
        process.beta *= (double) process.labels->count;
    }
    call_check(call, gibbs_simulator_build(call->job, &process, &simulator));
    return return_generated(call, gibbs_simulate(call->job, &simulator, &random, &pattern, NULL),
                            &pattern);
}
