/*
 * Interactions between the points of a Gibbs process. Each is defined once, by its conditional
 * intensity at a place u given the points x:
 *
 *     log λ(u | x) = log trend(u) + offset(u | x) + θ · statistics(u | x)
 *
 * The offset is -infinity inside a hard core. That definition serves fitting, simulation,
 * prediction and residuals; configuration.h evaluates it. A fit goes like this:
 *
 *     interaction_complete(job, given, pattern, &complete);
 *     configuration_of_pattern(job, &complete, pattern, &configuration);
 *     offset = configuration_statistics(&configuration, &probe, statistics);   at each node
 *     interaction_with_theta(job, &complete, estimates, &fitted);
 *
 * An interaction never changes once made, and may be copied.
 */
#ifndef CORE_INTERACTION_INTERACTION_H
#define CORE_INTERACTION_INTERACTION_H

#include "core/base/bytes.h"
#include "core/pattern/pattern.h"

#define MAX_INTERACTION_ARGUMENTS 4
#define MAX_INTERACTION_SIZE 32 /* pieces, or types */
#define MAX_INTERACTION_TERMS (MAX_INTERACTION_SIZE * (MAX_INTERACTION_SIZE + 1) / 2)

typedef struct Interaction Interaction;
typedef struct Configuration Configuration;
typedef struct Probe Probe;

/* ---- Families: the rows of the table in interaction_families.c ---- */

typedef enum ArgumentRole
{
    ROLE_REQUIRED,
    ROLE_ESTIMATED, /* by a fit; a simulation needs it */
    ROLE_HARD_CORE, /* taken from the data if it is absent; a simulation needs it */
    ROLE_OPTIONAL,
    ROLE_RECORDED /* set by interaction_complete; constructors do not take it */
} ArgumentRole;

typedef enum ArgumentRange
{
    RANGE_LENGTH,
    RANGE_LENGTH_OR_ZERO,
    RANGE_POSITIVE,
    RANGE_NOT_NEGATIVE,
    RANGE_SATURATION, /* may be infinite */
    RANGE_FRACTION,
    RANGE_FINITE
} ArgumentRange;

typedef struct InteractionArgument
{
    const char *name;
    ArgumentRole role;
    ArgumentRange range;
} InteractionArgument;

/* Two points that are within reach of each other. Types are positions in the interaction's own. */
typedef struct InteractingPair
{
    double distance, tolerance;
    uint32_t types[2];
} InteractingPair;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): ordered as the table reads best */
typedef struct InteractionFamily
{
    const char *name; /* its constructor's, without "pp_" */
    int dimensions; /* of each argument: 0, 1 for a value per piece, 2 for one per pair of types */
    InteractionArgument arguments[MAX_INTERACTION_ARGUMENTS]; /* unused ones have no name */

    /* Checks the arguments against each other, and sets the reach, radius and hard core. */
    Status (*measure)(Job *job, Interaction *interaction);

    /* Adds to statistics that start at zero, and gives the offset. */
    double (*statistics)(const Configuration *configuration, const Probe *probe,
                         double *statistics);

    /* The same for one pair outside the common hard core. NULL unless the family is pairwise. */
    double (*pair)(const Interaction *interaction, const InteractingPair *pair, double *statistics);

    /* Otherwise: roughly a statistic's value among Poisson points of some intensity. */
    double (*typical_statistic)(const Interaction *interaction, size_t term, double intensity);

    /* The names of θ and its maps, where it is not the logarithm of the parameters. */
    const char *term_names[2];
    void (*to_theta)(const Interaction *interaction, const double *parameters, double *theta);
    void (*from_theta)(const Interaction *interaction, const double *theta, double *parameters);

    /* Why θ defines no process, or NULL. It may be absent. */
    const char *(*flaw)(const Interaction *interaction, bool count_is_fixed);

    bool counts_neighbours; /* a configuration keeps each point's count in each piece */
} InteractionFamily;

/* Ends with a row without a name. */
extern const InteractionFamily interaction_families[];

/* NULL if there is none of that name. */
const InteractionFamily *interaction_family(const char *name, size_t length);

/* The position of the first argument in that role, or MAX_INTERACTION_ARGUMENTS. */
size_t interaction_find_role(const InteractionFamily *family, ArgumentRole role);

/* ---- Interactions ---- */

struct Interaction
{
    const InteractionFamily *family;
    size_t size;                                     /* how many pieces or types, or 1 */
    Labels types;                                    /* in the user's order; none if untyped */
    const double *values[MAX_INTERACTION_ARGUMENTS]; /* of the arguments; NaN where absent */

    /* The rest follows from the above. Lengths are NaN while they wait for data. */
    size_t term_count;            /* the length of θ; 0 for a pure hard core */
    const double *theta;          /* NaN where absent; -infinity for a gamma of 0 */
    const uint32_t *term_of_cell; /* for each element of an argument; NO_TERM if it has none */
    double reach;                 /* of the conditional intensity: the border of a fit */
    double radius;                /* within which two points are neighbours */
    double hard_core;             /* common to all pairs; 0 for none */
};

#define NO_TERM UINT32_MAX

/* How many numbers each argument has. */
static inline size_t
interaction_cells(const Interaction *interaction)
{
    return interaction->size * (interaction->family->dimensions == 2 ? interaction->size : 1);
}

/* Whether its statistic takes Dirichlet cells to compute, which is far slower than a count. */
static inline bool
interaction_is_of_areas(const Interaction *interaction)
{
    return interaction->family->typical_statistic != NULL &&
           !interaction->family->counts_neighbours;
}

/* Checks the first four fields, in which an absent argument may be NULL, and sets the others. */
Status interaction_finish(Job *job, Interaction *interaction);

/*
 * Makes it ready for a fit to this pattern: takes an absent hard core, and the reach of an
 * unbounded potential, from the data. Fails if the points violate a hard core or have types that
 * it does not know. Parameters that were given stay.
 */
Status interaction_complete(Job *job, const Interaction *given, const Pattern *pattern,
                            Interaction *complete);

/* Where a fit may start: no interaction, or a mild one where θ = 0 is on the edge of validity. */
void interaction_starting_theta(const Interaction *interaction, double *theta);

/* With exactly this θ. A parameter that has no value there, such as a negative σ², is absent. */
Status interaction_with_theta(Job *job, const Interaction *interaction, const double *theta,
                              Interaction *changed);

/* The user's parameters at θ, one for each term; NaN where there is none. */
void interaction_parameters(const Interaction *interaction, const double *theta,
                            double *parameters);

/* Such as "gamma", "gamma[2]" or "gamma[oak,ash]"; and of θ, such as "log(gamma)". */
Status interaction_parameter_name(Job *job, const Interaction *interaction, size_t term,
                                  const char **name);
Status interaction_term_name(Job *job, const Interaction *interaction, size_t term,
                             const char **name);

/* Why its θ defines no process, as in "gamma is above 1, so ...", or NULL if it does. */
const char *interaction_flaw(const Interaction *interaction, bool count_is_fixed);

/* The one flaw that is only a doubt: some such θ define a process. */
extern const char unproven_stability[];

/* What a flaw proves, to go before "process". */
static inline const char *
flaw_verdict(const char *flaw)
{
    return flaw == unproven_stability ? "is not known to define a" : "defines no";
}

/* Fails if a parameter is absent, or if there is a flaw. */
Status interaction_check_process(Job *job, const Interaction *interaction, bool count_is_fixed);

/* offset + θ · statistics, where a statistic of 0 cancels an infinite θ. */
static inline double
interaction_log_factor(const Interaction *interaction, double offset, const double *statistics)
{
    for (size_t k = 0; k < interaction->term_count; k++)
        offset += isfinite(interaction->theta[k]) || statistics[k] != 0
                      ? interaction->theta[k] * statistics[k]
                      : 0;
    return offset;
}

static inline bool
interaction_is_pairwise(const Interaction *interaction)
{
    return interaction->family->pair != NULL;
}

/* Of a pairwise interaction, at any distance: writes one pair's statistics and gives its offset. */
double interaction_pair_statistics(const Interaction *interaction, const InteractingPair *pair,
                                   double *statistics);

/* The logarithm of the factor that such a pair contributes to the density. */
double interaction_pair_potential(const Interaction *interaction, const InteractingPair *pair);

/* ---- Stored and text forms, in interaction_format.c ---- */

/* The arguments are stored, and θ follows from them to within rounding. */
void interaction_write(ByteWriter *writer, const Interaction *interaction);

/* Trusts nothing. The names of the types point into the reader's buffer. */
Status interaction_read(Job *job, ByteReader *reader, Interaction *interaction);

/* Such as "strauss(r => 7.5, gamma => 0.2)", in UTF-8. It is read back exactly. */
Status interaction_to_text(Job *job, const Interaction *interaction, const char **text);
Status interaction_from_text(Job *job, const char *text, Interaction *interaction);

#endif
