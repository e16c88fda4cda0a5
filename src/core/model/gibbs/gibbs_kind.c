/* Gibbs models as a ModelKind. */
#include <string.h>

#include "core/model/gibbs/gibbs_fit.h"
#include "core/model/gibbs/gibbs_predict.h"
#include "core/model/gibbs/gibbs_simulate.h"
#include "core/model/poisson/poisson.h"

/* ---- Fits ---- */

static Status
gibbs_fit(Job *job, const Model *like, const char *formula, Covariates covariates,
          const Model **model)
{
    return model_fit_gibbs(job, like->pattern, gibbs_of(like), formula, covariates, model);
}

static Status
gibbs_refit(Job *job, const Model *like, bool as_process, const Model **model)
{
    Gibbs rough = *gibbs_of(like);

    (void) as_process;
    rough.is_rough = true;
    return model_fit_gibbs(job, like->pattern, &rough, like->trend.formula.source,
                           like->trend.covariates, model);
}

/* ---- What it says ---- */

static const char *
gibbs_name(const Model *model)
{
    return gibbs_of(model)->interaction.family->name;
}

static const Labels *
gibbs_labels(const Model *model)
{
    return &gibbs_of(model)->interaction.types;
}

static Status
gibbs_term_name(Job *job, const Model *model, size_t term, const char **name)
{
    return interaction_term_name(job, &gibbs_of(model)->interaction, term, name);
}

/* The fit has left a term without an estimate wherever its search ended. */
static Status
gibbs_interaction(Job *job, const Model *model, const Interaction **interaction)
{
    const Interaction *fitted = &gibbs_of(model)->interaction;
    const bool *unbounded = model->unbounded + model->trend.formula.column_count;
    Interaction *known;
    double *theta;

    TRY(ALLOCATE(job, known, 1));
    TRY(ALLOCATE(job, theta, fitted->term_count));
    for (size_t k = 0; k < fitted->term_count; k++)
        theta[k] = isnan(model->log_likelihood) || (unbounded[k] && fitted->theta[k] != -INFINITY)
                       ? NAN
                       : fitted->theta[k];
    *known = *fitted;
    known->theta = theta;
    *interaction = known;
    return STATUS_SUCCESS;
}

/* ---- Nesting ---- */

/* Whether they differ in nothing but the estimates. */
static bool
are_alike(const Interaction *a, const Interaction *b)
{
    bool alike = a->family == b->family && a->size == b->size;

    for (size_t i = 0; alike && i < a->types.count; i++)
        alike = strcmp(a->types.names[i], b->types.names[i]) == 0;
    for (size_t k = 0; alike && k < MAX_INTERACTION_ARGUMENTS; k++)
    {
        const InteractionArgument *argument = &a->family->arguments[k];

        if (argument->name == NULL || argument->role == ROLE_ESTIMATED)
            continue;
        for (size_t cell = 0; cell < interaction_cells(a); cell++)
            alike &= a->values[k][cell] == b->values[k][cell] ||
                     (isnan(a->values[k][cell]) && isnan(b->values[k][cell]));
    }
    return alike;
}

/* Whether it is just this hard core when all gammas are 1, which is no end of their range. */
static bool
reduces_to_hard_core(const Interaction *interaction, double hard_core)
{
    bool reduces = interaction->hard_core == hard_core && interaction->term_count > 0 &&
                   (interaction->family->from_theta == NULL ||
                    strcmp(interaction->family->name, "fiksel") == 0);

    for (size_t cell = 0; interaction->types.count > 0 && cell < interaction_cells(interaction);
         cell++)
        reduces &= !(interaction->values[1][cell] > 0);
    return reduces;
}

/* Why the inner interaction, or the lack of one, is no special case of the outer; or NULL. */
static const char *
interaction_obstacle(const Model *inner, const Model *outer)
{
    const Interaction *own = inner->kind == &gibbs_kind ? &gibbs_of(inner)->interaction : NULL;

    if (outer->kind != &gibbs_kind)
        return "only the first model has an interaction: swap them";
    if (own == NULL)
        return reduces_to_hard_core(&gibbs_of(outer)->interaction, 0)
                   ? NULL
                   : "a Poisson process lies at the edge of what this interaction allows, where "
                     "the test does not hold; use pp_envelope_test with the Poisson model";
    return are_alike(own, &gibbs_of(outer)->interaction) ||
                   (strcmp(own->family->name, "hardcore") == 0 &&
                    reduces_to_hard_core(&gibbs_of(outer)->interaction, own->hard_core))
               ? NULL
               : "the interactions are not nested: compare them with pp_profile";
}

static Status
gibbs_check_nesting(Job *job, const Model *inner, const Model *outer, const char **obstacle)
{
    (void) job;
    *obstacle = interaction_obstacle(inner, outer);
    return STATUS_SUCCESS;
}

const ModelKind gibbs_kind = {
    .families = (const Word[]){{"gibbs", FAMILY_GIBBS}, {NULL, 0}},
    .name = gibbs_name,
    .dependence = "Gibbs",
    .criterion = CRITERION_PSEUDOLIKELIHOOD,
    .takes_types = true,
    .fit = gibbs_fit,
    .refit = gibbs_refit,
    .conditional = &gibbs_conditional,
    .parameters = gibbs_parameters,
    .term_name = gibbs_term_name,
    .interaction = gibbs_interaction,
    .generalises = &poisson_kind,
    .check_nesting = gibbs_check_nesting,
    .flaw = gibbs_process_flaw,
    .prepare = gibbs_prepare,
    .simulate = gibbs_draw,
    .warn_of_simulations = gibbs_warn_of_chains,
    .section = SECTION_BEFORE_COEFFICIENTS,
    .write = gibbs_write,
    .read = gibbs_read,
    .labels = gibbs_labels,
};
