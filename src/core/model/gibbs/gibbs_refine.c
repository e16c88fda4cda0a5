#include "core/model/gibbs/gibbs_refine.h"

#include "core/model/gibbs/gibbs.h"

/* As shares of the parameters: the error that ends the refinement, and the promise. */
#define SETTLED 0.002
#define PROMISED 0.01

/* In standard errors. It is pursued only while a level is cheap. */
#define NEGLIGIBLE 0.02
#define CHEAP_NODES 2e5

/* In standard errors: the change between levels that ends a rough fit. */
#define ROUGH 0.3

/* No level follows one with this many nodes or lines, nor one whose sums made this many nodes. */
#define NODE_BUDGET 1e7
#define LINE_BUDGET 5e5
#define WORK_BUDGET 3e7

/* Coarse lines can miss the few gaps that a hard core leaves, so bad news is checked. */
#define NODES_OF_DOUBT 5e4
#define MERGED_NODES_OF_DOUBT 1e6

typedef struct Refinement
{
    Fit *fit;
    const Interaction *interaction;
    double error; /* of the last level, as a share of the parameters */
} Refinement;

/* The largest share by which a parameter, or the trend, has moved. */
static double
relative_change(const Refinement *self, const double *coarser, double distance)
{
    const Likelihood *likelihood = &self->fit->likelihood;
    const Interaction *interaction = self->interaction;
    size_t first = likelihood->size - interaction->term_count;
    bool logarithms = interaction->family->from_theta == NULL;
    double change = 0, before[MAX_INTERACTION_TERMS], after[MAX_INTERACTION_TERMS];

    for (size_t k = 0; k < (logarithms ? likelihood->size : first); k++)
        if (!likelihood->unbounded[k])
            change = larger(change, fabs(likelihood->coefficients[k] - coarser[k]));
    interaction_parameters(interaction, coarser + first, before);
    interaction_parameters(interaction, likelihood->coefficients + first, after);

    /* One that may be 0 is held to a share of a standard error, or of that of 100 points. */
    double absolute = isnan(inverse_power_unit(interaction))
                          ? distance * smaller(10 / sqrt(self->fit->points.count), 1)
                          : distance;

    for (size_t k = 0; !logarithms && k < interaction->term_count; k++)
        change = larger(change, smaller(fabs(before[k] / after[k] - 1), absolute));

    /* A share of a parameter means nothing where the data leave it wide open. */
    return smaller(change, 4 * distance);
}

static bool
can_refine(const Fit *fit)
{
    const Quadrature *quadrature = &fit->quadrature;

    return quadrature->node_count < NODE_BUDGET && quadrature->line_count < LINE_BUDGET &&
           quadrature->level < 16 &&
           (quadrature->kept.batches != NULL || fit->likelihood.nodes_summed < WORK_BUDGET);
}

/* The integral is then infinite, though finite on nodes that keep away from the points. */
static bool
has_lost_repulsion(const Refinement *self)
{
    return !isnan(inverse_power_unit(self->interaction)) &&
           self->fit->likelihood.coefficients[self->fit->model->trend.basis.count] < 0;
}

static bool
needs_refinement(const Refinement *self, double distance)
{
    const Fit *fit = self->fit;

    if (!fit->likelihood.maximised)
        return can_refine(fit) &&
               fit->quadrature.node_count <
                   (fit->quadrature.kept.recent != NULL ? MERGED_NODES_OF_DOUBT : NODES_OF_DOUBT);
    if (gibbs_of(fit->model)->is_rough && distance < ROUGH)
        return false;
    if (fit->quadrature.level < 2)
        return true;
    if (has_lost_repulsion(self))
        return fit->quadrature.node_count < CHEAP_NODES / 4 && can_refine(fit);
    return can_refine(fit) && (self->error > SETTLED ||
                               (distance > NEGLIGIBLE && fit->quadrature.node_count < CHEAP_NODES));
}

static Status
refine(Job *job, Refinement *self)
{
    Fit *fit = self->fit;
    Likelihood *likelihood = &fit->likelihood;
    double coarser[MAX_MOMENT_FUNCTIONS], previous_change = INFINITY, distance = INFINITY;

    TRY(likelihood_maximise(job, likelihood));
    while (needs_refinement(self, distance))
    {
        double value = likelihood->maximised ? likelihood->value : NAN, change = INFINITY;

        memcpy(coarser, likelihood->coefficients, likelihood->size * sizeof *coarser);
        TRY(fit_maximise_on_next_level(job, fit));
        if (!isnan(value) && likelihood->maximised)
        {
            distance = likelihood_distance(likelihood, coarser);
            change = larger(relative_change(self, coarser, distance),
                            fabs(likelihood->value - value) / fit->points.count);
        }

        /* The errors are as if random, so two levels can agree by chance. */
        self->error = larger(change, previous_change / 3);
        previous_change = change;
    }
    return STATUS_SUCCESS;
}

Status
gibbs_refine(Job *job, Fit *fit, const Interaction *interaction)
{
    Refinement *self = &(Refinement){fit, interaction, INFINITY};
    Model *model = fit->model;

    TRY(refine(job, self));
    if (has_lost_repulsion(self) && !likelihood_has_maximum(&fit->likelihood))
        fit->likelihood.maximised = false;
    TRY(fit_finish(job, fit));
    if (fit->likelihood.maximised && has_lost_repulsion(self))
    {
        model->converged = false;
        job_warn(
            job, "Try pp_softcore with a larger kappa, or for clustered points pp_geyer.",
            "the fit did not converge: the pseudolikelihood rises until the repulsion of pp_%s "
            "is gone",
            self->interaction->family->name);
    }
    else if (fit->likelihood.maximised && self->error > PROMISED)
    {
        model->converged = false;
        job_warn(job, "Few places carry the integral. Try a shorter range.",
                 "the fit did not converge: even on the finest quadrature, the parameters may be "
                 "%.3g%% off",
                 100 * smaller(self->error, 1));
    }
    return STATUS_SUCCESS;
}
