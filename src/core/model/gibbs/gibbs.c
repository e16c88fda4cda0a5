/* What a fitted Gibbs model says, and its stored form. */
#include "core/model/gibbs/gibbs.h"

#include <string.h>

#include "core/base/stored.h"
#include "core/model/estimates.h"

Status
gibbs_extend_trend(Job *job, const Interaction *interaction, const Pattern *pattern, Trend *trend)
{
    if (interaction->term_count > FORMULA_MAX_TERMS)
        return job_fail_hint(job, STATUS_LIMIT_EXCEEDED, "Leave r NULL for some pairs of types.",
                             "an interaction of %zu parameters exceeds the limit of %d for a fit",
                             interaction->term_count, FORMULA_MAX_TERMS);
    trend->extra_functions = interaction->term_count;
    if (interaction->types.count > 0)
    {
        trend->types = &pattern->labels;
        trend->end_type = (uint32_t) pattern->labels.count;
    }
    return STATUS_SUCCESS;
}

void
gibbs_warn_of_given_parameters(Job *job, const Interaction *interaction)
{
    for (size_t a = 0; a < MAX_INTERACTION_ARGUMENTS; a++)
    {
        const InteractionArgument *argument = &interaction->family->arguments[a];

        for (size_t cell = 0; cell < interaction_cells(interaction); cell++)
            if (argument->role == ROLE_ESTIMATED && !isnan(interaction->values[a][cell]))
                job_warn(job, "Leave it out; it is for pp_sim_gibbs.",
                         "the fit estimates the %s of pp_%s, and does not use the given value",
                         argument->name, interaction->family->name);
    }
}

/* ---- Parameters ---- */

static bool
has_constant_trend(const Model *model)
{
    const Formula *formula = &model->trend.formula;

    return formula->column_count == 1 && formula->offset == NULL &&
           strcmp(formula->columns[0].name, "(Intercept)") == 0;
}

/* A gamma of 0 is an estimate, although its logarithm is none. */
static bool
term_is_known(const Model *model, size_t term)
{
    const Interaction *interaction = &gibbs_of(model)->interaction;
    const bool *unbounded = model->unbounded + model->trend.formula.column_count;

    if (interaction->family->from_theta != NULL)
        return memchr(unbounded, true, interaction->term_count) == NULL;
    return !unbounded[term] || interaction->theta[term] == -INFINITY;
}

Status
gibbs_parameters(Job *job, const Model *model, Parameters *parameters)
{
    const Interaction *interaction = &gibbs_of(model)->interaction;
    double values[MAX_INTERACTION_TERMS];
    const char *name;

    if (has_constant_trend(model))
        TRY(parameters_add(job, parameters, "beta",
                           model->unbounded[0] || model->trend.aliased[0]
                               ? NAN
                               : exp(column_coefficient(&model->trend, 0, model->coefficients))));
    interaction_parameters(interaction, interaction->theta, values);
    for (size_t k = 0; k < interaction->term_count; k++)
    {
        TRY(interaction_parameter_name(job, interaction, k, &name));
        TRY(parameters_add(job, parameters, name, term_is_known(model, k) ? values[k] : NAN));
    }
    for (size_t a = 0; a < MAX_INTERACTION_ARGUMENTS && interaction->family->dimensions == 0; a++)
    {
        const InteractionArgument *argument = &interaction->family->arguments[a];

        if (argument->name != NULL &&
            (argument->role == ROLE_REQUIRED || argument->role == ROLE_HARD_CORE))
            TRY(parameters_add(job, parameters, argument->name, interaction->values[a][0]));
    }
    return parameters_add(job, parameters, "border", gibbs_of(model)->border);
}

/* ---- The stored form ---- */

void
gibbs_write(ByteWriter *writer, const Model *model)
{
    const Gibbs *gibbs = gibbs_of(model);

    write_unsigned(writer, gibbs->method, 2);
    write_unsigned(writer, !model->lacks_errors, 2);
    write_unsigned(writer, gibbs->seed, 8);
    write_double(writer, gibbs->border);
    interaction_write(writer, &gibbs->interaction);
    for (size_t k = 0; k < gibbs->interaction.term_count; k++)
    {
        write_double(writer, gibbs->interaction.theta[k]);
        write_unsigned(writer, model->unbounded[model->trend.formula.column_count + k], 1);
    }
}

static bool
knows_all_types(const Interaction *interaction, const Pattern *pattern)
{
    size_t known = 0;

    for (size_t i = 0; i < pattern->labels.count; i++)
        for (size_t j = 0; j < interaction->types.count; j++)
            known += strcmp(pattern->labels.names[i], interaction->types.names[j]) == 0;
    return interaction->types.count == 0 || (known > 0 && known == pattern->labels.count);
}

Status
gibbs_read(Job *job, ByteReader *reader, Model *model)
{
    size_t columns = model->trend.formula.column_count;
    uint64_t method = read_unsigned(reader, 2), has_errors = read_unsigned(reader, 2);
    double theta[MAX_INTERACTION_TERMS];
    Interaction stored;
    Gibbs *gibbs;

    TRY(ALLOCATE(job, gibbs, 1));
    *gibbs = (Gibbs){.method = (GibbsMethod) method};
    gibbs->seed = read_unsigned(reader, 8);
    gibbs->border = read_double(reader);
    TRY(interaction_read(job, reader, &stored));
    TRY(RESIZE(job, model->unbounded, columns + stored.term_count));

    bool sound = (method == GIBBS_PSEUDOLIKELIHOOD || method == GIBBS_HUANG_OGATA) &&
                 has_errors <= 1 && gibbs->border >= 0 && stored.reach > 0 &&
                 isfinite(gibbs->border) && !isnan(stored.hard_core) &&
                 stored.term_count <= FORMULA_MAX_TERMS && knows_all_types(&stored, model->pattern);

    for (size_t k = 0; k < stored.term_count; k++)
    {
        theta[k] = read_double(reader);

        uint64_t unbounded = read_unsigned(reader, 1);

        model->unbounded[columns + k] = unbounded;
        sound &= theta[k] < INFINITY && unbounded <= 1;
    }
    TRY(stored_check_complete(job, reader));
    if (!sound)
        return stored_damaged(job, "its interaction is out of range");
    model->own = gibbs;
    model->lacks_errors = !has_errors;
    TRY(interaction_with_theta(job, &stored, theta, &gibbs->interaction));
    return gibbs_extend_trend(job, &stored, model->pattern, &model->trend);
}
