#include "core/model/gibbs/huang_ogata.h"

#include <string.h>

#include "core/interaction/configuration.h"
#include "core/interaction/gibbs.h"
#include "core/model/likelihood.h"
#include "core/model/simulate.h"
#include "core/trend/interior.h"

/* The step's own error is 1 / sqrt(simulations) standard errors. */
#define LEAST_SIMULATIONS 100
#define MOST_SIMULATIONS 400
#define SIMULATED_POINTS 1e5
#define SIMULATIONS_PER_COEFFICIENT 20

typedef struct Experiment
{
    const Model *model;
    ModelSimulator poisson;
    GibbsSimulator simulator;
    size_t size, count;
    double *statistics; /* a row for each simulation */
    bool *settled;
} Experiment;

/* Takes the interior's points away one by one, so that each interaction is counted once. */
static Status
sufficient_statistic(Job *job, const Model *model, const Pattern *pattern, double *statistic)
{
    const Trend *trend = &model->trend;
    double terms[MAX_INTERACTION_TERMS];
    Configuration left;
    double *sums;
    Pattern interior;
    bool *inside;

    TRY(ALLOCATE(job, inside, pattern->points.count));
    TRY(configuration_of_pattern(job, &gibbs_of(model)->interaction, pattern, &left));
    fill_doubles(statistic, trend_function_count(trend), 0);
    for (size_t i = pattern->points.count; i-- > 0;)
    {
        Probe probe = probe_of_point(&left, i);

        TRY(configuration_poll(job, &left, i));
        inside[i] = interior_contains(pattern->region, gibbs_of(model)->border, probe.x, probe.y);
        if (!inside[i])
            continue;
        (void) configuration_statistics(&left, &probe, terms);
        for (size_t k = 0; k < trend->extra_functions; k++)
            statistic[trend->basis.count + k] += terms[k];
        configuration_remove(&left, i);
    }
    configuration_free(job, &left);
    TRY(pattern_filter(job, pattern, inside, &interior, NULL));
    TRY(ALLOCATE_ZEROED(job, sums, trend_function_count(trend) + 2));
    TRY(add_point_sums(job, trend, &interior.points, sums));
    memcpy(statistic, sums + 1, trend->basis.count * sizeof *statistic);
    return STATUS_SUCCESS;
}

/* A simulation that lacks a type numbers the others anew. */
static Status
restore_types(Job *job, const Labels *labels, Pattern *pattern)
{
    uint32_t *types;

    if (labels == NULL || pattern->labels.count == labels->count)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, types, pattern->points.count));
    for (size_t i = 0; i < pattern->points.count; i++)
        types[i] = find_label(labels, pattern_label(pattern, i));
    pattern->points.types = types;
    pattern->labels = *labels;
    return STATUS_SUCCESS;
}

static Status
simulate_statistic(Job *job, void *context, size_t number, Random *random)
{
    Experiment *experiment = context;
    Pattern pattern;

    TRY(gibbs_simulate(job, &experiment->simulator, random, &pattern,
                       &experiment->settled[number]));
    TRY(restore_types(job, experiment->model->trend.types, &pattern));
    return sufficient_statistic(job, experiment->model, &pattern,
                                experiment->statistics + number * experiment->size);
}

/* Each chain starts from the data, and leaves the points in the border as they are. */
static Status
prepare_chains(Job *job, Experiment *experiment)
{
    const Model *model = experiment->model;
    const Pattern *pattern = model->pattern;
    GibbsProcess process = {.region = pattern->region,
                            .interaction = &gibbs_of(model)->interaction,
                            .labels = model->trend.types,
                            .draw_types = model_draw_types,
                            .source = model,
                            .start = pattern,
                            .border = gibbs_of(model)->border};

    if (model->trend.basis.atom_count == 0 && model->trend.formula.offset == NULL)
        TRY(model_intensity_at(job, model, pattern->points.x, pattern->points.y, 1, &process.beta));
    else
    {
        experiment->poisson.model = model;
        TRY(model_simulator_cover(job, pattern->region, &experiment->poisson));
        process.canopy = &experiment->poisson.trend;
    }
    return gibbs_simulator_build(job, &process, &experiment->simulator);
}

static Status
run_experiment(Job *job, const Model *model, Experiment *experiment)
{
    Random random = random_stream(gibbs_of(model)->seed, "huang-ogata");
    size_t size = trend_function_count(&model->trend);
    size_t count =
        (size_t) clamp(SIMULATED_POINTS / model->point_count, LEAST_SIMULATIONS, MOST_SIMULATIONS);

    *experiment = (Experiment){
        .model = model, .size = size, .count = size_max(count, SIMULATIONS_PER_COEFFICIENT * size)};
    TRY(prepare_chains(job, experiment));
    TRY(ALLOCATE(job, experiment->statistics, experiment->count * size));
    TRY(ALLOCATE(job, experiment->settled, experiment->count));
    return run_simulations(job, &random, experiment->count, simulate_statistic, experiment);
}

/* Subtracts the mean from `score`, and factors the covariance. */
static Status
summarise(Job *job, const Experiment *experiment, double *score, Cholesky *information)
{
    size_t size = experiment->size, count = experiment->count;
    double *mean, *packed;

    TRY(ALLOCATE_ZEROED(job, mean, size));
    TRY(ALLOCATE_ZEROED(job, packed, size * size));
    for (size_t i = 0; i < count * size; i++)
        mean[i % size] += experiment->statistics[i];
    for (size_t k = 0; k < size; k++)
    {
        mean[k] /= count;
        score[k] -= mean[k];
    }
    for (size_t number = 0; number < count; number++)
    {
        const double *row = experiment->statistics + number * size;
        double *next = packed;

        TRY(job_poll(job));
        for (size_t i = 0; i < size; i++)
            for (size_t j = 0; j <= i; j++)
                *next++ += (row[i] - mean[i]) * (row[j] - mean[j]) / (count - 1);
    }
    TRY(cholesky_allocate(job, size, information));
    cholesky_factor(information, packed, 1e-10);
    return STATUS_SUCCESS;
}

static Status
decline(Job *job, Model *model, const char *reason)
{
    model->converged = false;
    job_warn(job, "The estimates are those of maximum pseudolikelihood.",
             "the Huang-Ogata step is not taken, since %s", reason);
    return STATUS_SUCCESS;
}

Status
huang_ogata_step(Job *job, Model *model, Gibbs *gibbs, bool *taken)
{
    size_t size = trend_function_count(&model->trend);
    Interaction start = gibbs->interaction;
    double *step, *root, *column;
    Experiment experiment;
    Cholesky information;

    *taken = false;
    if (memchr(model->unbounded, true, model->trend.formula.column_count + start.term_count) !=
        NULL)
        return decline(job, model, "a coefficient has no estimate to start from");
    if (interaction_flaw(&start, false) != NULL)
        return decline(job, model, "its start cannot be simulated");
    TRY(ALLOCATE(job, step, size));
    TRY(ALLOCATE(job, column, size));
    TRY(ALLOCATE(job, root, size * size));
    TRY(sufficient_statistic(job, model, model->pattern, step));
    TRY(run_experiment(job, model, &experiment));
    if (memchr(experiment.settled, false, experiment.count) != NULL)
        return decline(job, model, "the simulations do not settle");
    TRY(summarise(job, &experiment, step, &information));
    if (memchr(information.dependent, true, size) != NULL)
        return decline(job, model, "a statistic does not vary in the simulations");
    cholesky_solve(&information, step);
    for (size_t k = 0; k < size; k++)
        step[k] += model->coefficients[k];
    cholesky_inverse_root(&information, column, root);
    model->coefficients = step;
    model->error_root = root;
    *taken = true;
    model->lacks_errors = false;
    return interaction_with_theta(job, &start, step + model->trend.basis.count,
                                  &gibbs->interaction);
}
