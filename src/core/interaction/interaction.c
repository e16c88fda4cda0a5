#include "core/interaction/interaction.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

#include "core/base/words.h"

const InteractionFamily *
interaction_family(const char *name, size_t length)
{
    for (const InteractionFamily *family = interaction_families; family->name != NULL; family++)
        if (word_matches(name, length, family->name))
            return family;
    return NULL;
}

size_t
interaction_find_role(const InteractionFamily *family, ArgumentRole role)
{
    size_t a = 0;

    while (a < MAX_INTERACTION_ARGUMENTS && family->arguments[a].role != role)
        a++;
    return a;
}

/* ---- Checking ---- */

static const struct
{
    double low, high;
    const char *words;
} ranges[] = {
    [RANGE_LENGTH] = {1 / MAX_COORDINATE, MAX_COORDINATE, "positive, from 1e-50 to 1e50"},
    [RANGE_LENGTH_OR_ZERO] = {0, MAX_COORDINATE, "from 0 to 1e50"},
    [RANGE_POSITIVE] = {DBL_MIN, 1e100, "positive, and at most 1e100"},
    [RANGE_NOT_NEGATIVE] = {0, DBL_MAX, "finite and at least 0"},
    [RANGE_SATURATION] = {0, INFINITY, "at least 0"},
    [RANGE_FRACTION] = {DBL_MIN, 1 - DBL_EPSILON / 2, "above 0 and below 1"},
    [RANGE_FINITE] = {-DBL_MAX, DBL_MAX, "finite"},
};

static bool
is_in_range(double value, ArgumentRange range)
{
    return value >= ranges[range].low && value <= ranges[range].high;
}

static Status
check_argument(Job *job, const Interaction *interaction, size_t position)
{
    const InteractionArgument *argument = &interaction->family->arguments[position];
    const double *values = interaction->values[position];
    size_t size = interaction->size;

    for (size_t cell = 0; cell < interaction_cells(interaction); cell++)
    {
        double value = values[cell];
        double mirrored =
            interaction->family->dimensions == 2 ? values[cell % size * size + cell / size] : value;

        if (isnan(value) && argument->role == ROLE_REQUIRED)
            return job_fail(job, STATUS_INVALID_ARGUMENT, "%s must not be NULL", argument->name);
        if (!isnan(value) && !is_in_range(value, argument->range))
            return job_fail(job, STATUS_INVALID_ARGUMENT, "%s must be %s, not %g", argument->name,
                            ranges[argument->range].words, value);
        if (value != mirrored && !(isnan(value) && isnan(mirrored)))
            return job_fail(job, STATUS_INVALID_ARGUMENT,
                            "%s must be symmetric, but [%zu][%zu] differs from its mirror image",
                            argument->name, cell / size + 1, cell % size + 1);
    }
    return STATUS_SUCCESS;
}

static Status
check_size(Job *job, const Interaction *interaction)
{
    const Labels *types = &interaction->types;
    int dimensions = interaction->family->dimensions;
    size_t limit = dimensions > 0 ? MAX_INTERACTION_SIZE : 1;

    if (interaction->size < 1 || interaction->size > limit)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "%s must have from 1 to %zu elements, not %zu",
                        dimensions == 2 ? "types" : "r", limit, interaction->size);
    if (types->count != (dimensions == 2 ? interaction->size : 0))
        return job_fail(job, STATUS_INVALID_ARGUMENT, "types must name each row of r");
    for (size_t i = 0; i < types->count; i++)
    {
        if (types->names[i] == NULL)
            return job_fail(job, STATUS_INVALID_ARGUMENT, "types must not contain NULL");
        for (size_t j = 0; j < i; j++)
            if (strcmp(types->names[i], types->names[j]) == 0)
                return job_fail(job, STATUS_INVALID_ARGUMENT, "types has \"%s\" twice",
                                types->names[i]);
    }
    return STATUS_SUCCESS;
}

/* ---- Terms. Either one argument has them all, or each estimated argument is one. ---- */

static Status
number_terms(Job *job, Interaction *interaction)
{
    const InteractionFamily *family = interaction->family;
    size_t size = interaction->size, count = 0;
    uint32_t *terms;

    TRY(ALLOCATE(job, terms, interaction_cells(interaction)));
    for (size_t cell = 0; cell < interaction_cells(interaction); cell++)
        if (cell / size > cell % size)
            terms[cell] = terms[cell % size * size + cell / size];
        else
            terms[cell] = isnan(interaction->values[0][cell]) && family->dimensions == 2
                              ? NO_TERM
                              : (uint32_t) count++;
    interaction->term_of_cell = terms;
    interaction->term_count = 0;
    for (size_t a = 0; a < MAX_INTERACTION_ARGUMENTS; a++)
        interaction->term_count += family->arguments[a].role == ROLE_ESTIMATED ? count : 0;
    return STATUS_SUCCESS;
}

/* Gives the argument that a term's parameter is in, and its first cell there. */
static size_t
locate_term(const Interaction *interaction, size_t term, size_t *cell)
{
    size_t first = interaction_find_role(interaction->family, ROLE_ESTIMATED);

    *cell = 0;
    if (interaction->family->dimensions == 0)
        return first + term;
    while (interaction->term_of_cell[*cell] != term)
        ++*cell;
    return first;
}

static Status
derive_theta(Job *job, Interaction *interaction)
{
    double parameters[MAX_INTERACTION_TERMS], *theta;

    TRY(ALLOCATE(job, theta, interaction->term_count + 1));
    for (size_t k = 0, cell; k < interaction->term_count; k++)
    {
        size_t argument = locate_term(interaction, k, &cell);

        parameters[k] = interaction->values[argument][cell];
        theta[k] = log(parameters[k]);
    }
    if (interaction->family->to_theta != NULL)
        interaction->family->to_theta(interaction, parameters, theta);
    interaction->theta = theta;
    return STATUS_SUCCESS;
}

/* Gives the interaction a copy of its own of an argument, to be changed. */
static Status
copy_argument(Job *job, Interaction *interaction, size_t position, double **copy)
{
    const double *old = interaction->values[position];

    TRY(ALLOCATE(job, *copy, interaction_cells(interaction)));
    for (size_t cell = 0; cell < interaction_cells(interaction); cell++)
        (*copy)[cell] = old != NULL && !isnan(old[cell]) ? old[cell] + 0.0 : NAN;
    interaction->values[position] = *copy;
    return STATUS_SUCCESS;
}

Status
interaction_finish(Job *job, Interaction *interaction)
{
    TRY(check_size(job, interaction));
    for (size_t a = 0; a < MAX_INTERACTION_ARGUMENTS; a++)
    {
        double *copy;

        TRY(copy_argument(job, interaction, a, &copy));
        if (interaction->family->arguments[a].name != NULL)
            TRY(check_argument(job, interaction, a));
    }
    interaction->reach = interaction->radius = interaction->hard_core = 0;
    TRY(interaction->family->measure(job, interaction));
    TRY(number_terms(job, interaction));
    return derive_theta(job, interaction);
}

void
interaction_parameters(const Interaction *interaction, const double *theta, double *parameters)
{
    for (size_t k = 0; k < interaction->term_count; k++)
        parameters[k] = exp(theta[k]);
    if (interaction->family->from_theta != NULL)
        interaction->family->from_theta(interaction, theta, parameters);
}

void
interaction_starting_theta(const Interaction *interaction, double *theta)
{
    fill_doubles(theta, interaction->term_count, 0);
    if (interaction_find_role(interaction->family, ROLE_RECORDED) < MAX_INTERACTION_ARGUMENTS)
        theta[0] = 1;
}

Status
interaction_with_theta(Job *job, const Interaction *interaction, const double *theta,
                       Interaction *changed)
{
    double parameters[MAX_INTERACTION_TERMS] = {0}, *own, *values;
    size_t term = 0;

    interaction_parameters(interaction, theta, parameters);
    *changed = *interaction;
    TRY(ALLOCATE(job, own, changed->term_count + 1));
    for (size_t k = 0; k < changed->term_count; k++)
        own[k] = theta[k];
    changed->theta = own;
    for (size_t a = 0; a < MAX_INTERACTION_ARGUMENTS; a++)
    {
        const InteractionArgument *argument = &changed->family->arguments[a];

        if (argument->role != ROLE_ESTIMATED)
            continue;
        TRY(copy_argument(job, changed, a, &values));
        for (size_t cell = 0; cell < interaction_cells(changed); cell++)
        {
            size_t k = term + changed->term_of_cell[cell];

            values[cell] = k < changed->term_count && is_in_range(parameters[k], argument->range)
                               ? parameters[k]
                               : NAN;
        }
        term++;
    }
    return STATUS_SUCCESS;
}

static Status
name_parameter(Job *job, const Interaction *interaction, size_t term, bool of_logarithm,
               const char **name)
{
    size_t cell, size = interaction->size, room = 64;
    const char *base = interaction->family->arguments[locate_term(interaction, term, &cell)].name;
    const char *before = of_logarithm ? "log(" : "", *after = of_logarithm ? ")" : "";
    const char *const *types = interaction->types.names;
    char *text;

    if (interaction->family->dimensions == 2)
        room += strlen(types[cell / size]) + strlen(types[cell % size]);
    TRY(ALLOCATE(job, text, room));
    if (interaction->family->dimensions == 2)
        (void) snprintf(text, room, "%s%s[%s,%s]%s", before, base, types[cell / size],
                        types[cell % size], after);
    else if (interaction->family->dimensions == 1)
        (void) snprintf(text, room, "%s%s[%zu]%s", before, base, cell + 1, after);
    else
        (void) snprintf(text, room, "%s%s%s", before, base, after);
    *name = text;
    return STATUS_SUCCESS;
}

Status
interaction_parameter_name(Job *job, const Interaction *interaction, size_t term, const char **name)
{
    return name_parameter(job, interaction, term, false, name);
}

Status
interaction_term_name(Job *job, const Interaction *interaction, size_t term, const char **name)
{
    if (interaction->family->to_theta == NULL)
        return name_parameter(job, interaction, term, true, name);
    *name = interaction->family->term_names[term];
    return STATUS_SUCCESS;
}

/* ---- Processes ---- */

const char *
interaction_flaw(const Interaction *interaction, bool count_is_fixed)
{
    for (size_t k = 0; k < interaction->term_count; k++)
        if (!(interaction->theta[k] < INFINITY))
            return "a parameter has no finite value";
    return interaction->family->flaw != NULL
               ? interaction->family->flaw(interaction, count_is_fixed)
               : NULL;
}

Status
interaction_check_process(Job *job, const Interaction *interaction, bool count_is_fixed)
{
    const InteractionFamily *family = interaction->family;
    const char *absent = NULL, *flaw = interaction_flaw(interaction, count_is_fixed);

    if (isnan(interaction->hard_core))
        absent = family->arguments[interaction_find_role(family, ROLE_HARD_CORE)].name;
    for (size_t k = 0, cell; absent == NULL && k < interaction->term_count; k++)
    {
        size_t argument = locate_term(interaction, k, &cell);

        if (isnan(interaction->theta[k]) && isnan(interaction->values[argument][cell]))
            TRY(interaction_parameter_name(job, interaction, k, &absent));
    }
    if (absent != NULL)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Give it a value, or estimate it with pp_fit and use pp_simulate.",
                             "a simulation needs the %s of pp_%s", absent, family->name);
    if (flaw != NULL)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "For attraction, use pp_geyer, pp_area_interaction or a hard core.",
                             "this pp_%s %s process: %s", family->name, flaw_verdict(flaw), flaw);
    return STATUS_SUCCESS;
}

double
interaction_pair_potential(const Interaction *interaction, const InteractingPair *pair)
{
    double statistics[MAX_INTERACTION_TERMS];
    double offset = interaction_pair_statistics(interaction, pair, statistics);

    return offset > -INFINITY ? interaction_log_factor(interaction, offset, statistics) : offset;
}
