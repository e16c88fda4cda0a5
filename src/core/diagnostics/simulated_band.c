/*
 * The band of a conditional intensity's lurking variable curve. Its variance has terms in pairs of
 * places and in the fit's response, so it is taken from simulations, each fitted anew. The seed is
 * fixed.
 */
#include <gsl/gsl_cdf.h>

#include "core/diagnostics/residuals.h"
#include "core/model/simulate.h"

/* The simulations have about this many points in all, within these limits on their number. */
#define SIMULATED_POINTS 4e4
#define MOST_SIMULATIONS 99
#define FEWEST_SIMULATIONS 12

typedef struct Scatter
{
    const Exposure *observed;
    ResidualKind kind;
    const CovariateCurve *curve;
    ModelSimulator simulator;
    double *values; /* a curve for each simulation; NaN if it has no fit */
} Scatter;

static Status
simulate_curve(Job *job, void *context, size_t number, Random *random)
{
    const Scatter *work = context;
    CovariateCurve curve = *work->curve;
    const Model *refitted;
    Exposure exposure;
    double *sums;

    curve.value = work->values + number * curve.count;
    fill_doubles(curve.value, curve.count, NAN);
    TRY(model_refit_to_simulation(job, &work->simulator, random, &refitted));
    if (refitted == NULL)
        return STATUS_SUCCESS;
    TRY(exposure_build_like(job, work->observed, refitted, &exposure));
    return cumulative_residuals(job, &exposure, work->kind, &curve, &sums);
}

static size_t
simulation_count(const Model *model)
{
    double cost =
        (double) model->pattern->points.count * model->kind->conditional->cost_per_point(model);

    return (size_t) clamp(SIMULATED_POINTS / cost, FEWEST_SIMULATIONS, MOST_SIMULATIONS);
}

Status
simulate_lurking_band(Job *job, const Exposure *exposure, ResidualKind kind, CovariateCurve *curve)
{
    const Model *model = exposure->model;
    const char *flaw = model_flaw(model);
    size_t nsim = simulation_count(model), kept = 0;
    Scatter work = {.observed = exposure, .kind = kind, .curve = curve};
    Random random = random_stream(0, "pp_lurking");

    if (flaw != NULL)
    {
        job_warn(job, NULL, "the residuals have no band, since the fit %s process: %s",
                 flaw_verdict(flaw), flaw);
        return STATUS_SUCCESS;
    }
    TRY(model_simulator_build(job, model, model->pattern->region, &work.simulator));
    TRY(ALLOCATE(job, work.values, nsim * curve->count));
    TRY(run_simulations(job, &random, nsim, simulate_curve, &work));
    model_simulator_warn(job, &work.simulator);
    fill_doubles(curve->hi, curve->count, 0);
    for (const double *values = work.values; values < work.values + nsim * curve->count;
         values += curve->count)
    {
        if (!isfinite(values[curve->count - 1]))
            continue;
        kept++;
        for (size_t k = 0; k < curve->count; k++)
            curve->hi[k] += square(values[k]);
    }
    if (kept < 0.9 * nsim)
        job_warn(job, NULL, "the band leaves out %zu of %zu simulations, because they have no fit",
                 nsim - kept, nsim);

    /* Student's quantile allows for the error of the estimated variance. */
    double factor = kept > 1 ? gsl_cdf_tdist_Pinv(0.975, (double) kept) / sqrt(kept) : NAN;

    for (size_t k = 0; k < curve->count; k++)
    {
        curve->hi[k] = factor * sqrt(curve->hi[k]);
        curve->lo[k] = 0 - curve->hi[k];
    }
    job_free(job, work.values);
    return STATUS_SUCCESS;
}
